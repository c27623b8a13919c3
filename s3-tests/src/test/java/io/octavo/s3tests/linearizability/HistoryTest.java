package io.octavo.s3tests.linearizability;

import static io.octavo.s3tests.linearizability.Effect.ABSENT;
import static io.octavo.s3tests.linearizability.Operation.NEVER;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.linearizability.Effect.Read;
import io.octavo.s3tests.linearizability.Effect.Refusal;
import io.octavo.s3tests.linearizability.Effect.Swap;
import io.octavo.s3tests.linearizability.Effect.Write;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each history is accepted up to its last operation, which spoils it. */
class HistoryTest {
    private final History history = new History();

    @Test
    void rejectsAStaleReadAndShowsWhy() {
        add(new Write(1), 0, 1);
        add(new Write(2), 2, 5);
        add(new Read(1), 4, 6);
        assertSpoiledBy(() -> add(new Read(1), 7, 8));
        assertThat(history.violations().getFirst()).startsWith("""
                No order explains the marked answer for b (4 of its 4 operations, in seconds):
                     0.000000 to    1.000000  client writes #1
                     2.000000 to    5.000000  client writes #2
                     4.000000 to    6.000000  client sees #1
                >    7.000000 to    8.000000  client sees #1
                """);
    }

    @Test
    void rejectsAReadThatGoesBackWhileAWriteIsUnderWay() {
        add(new Write(1), 0, 9);
        add(new Read(1), 1, 2);
        assertSpoiledBy(() -> add(new Read(ABSENT), 3, 4));
    }

    @Test
    void rejectsALostWrite() {
        add(new Write(1), 0, 1);
        assertSpoiledBy(() -> add(new Read(ABSENT), 2, 3));
    }

    @Test
    void rejectsTwoWinners() {
        add(new Swap(ABSENT, 1), 0, 5);
        add(new Refusal(ABSENT), 0, 5);
        assertSpoiledBy(() -> add(new Swap(ABSENT, 2), 0, 5));
    }

    @Test
    void rejectsAWinnerThatIsToldThatItLost() {
        add(new Write(1), 0, 1);
        assertSpoiledBy(() -> add(new Refusal(1), 2, 3));
    }

    @Test
    void letsAnUnansweredWriteTakeEffectLateButNotTwice() {
        add(new Write(1), 0, NEVER);
        add(new Read(ABSENT), 1, 2);
        add(new Write(2), 3, 4);
        add(new Read(1), 5, 6);
        add(new Write(3), 7, 8);
        assertSpoiledBy(() -> add(new Read(1), 9, 10));
    }

    @Test
    void rejectsAStaleListing() {
        add(new Write(1), 0, 1);
        add(new Write(2), 2, 3);
        list("a", false, new Listing.Entry("b", 2));
        assertSpoiledBy(() -> list("a", false, new Listing.Entry("b", 1)));
    }

    @Test
    void holdsAListingToTheKeysOfItsRangeOnly() {
        add(new Write(1), 0, 1);
        history.add("a", new Operation("client", new Write(2), 0, 1));
        history.add("c", new Operation("client", new Write(3), 0, 1));
        list("", true, new Listing.Entry("a", 2));
        list("b", false, new Listing.Entry("c", 3));
        assertSpoiledBy(() -> list("", true, new Listing.Entry("a", 2), new Listing.Entry("c", 3)));
    }

    @Test
    void rejectsAListingThatEndsEarly() {
        add(new Write(1), 0, 1);
        assertSpoiledBy(() -> list("a", false));
    }

    @ParameterizedTest
    @CsvSource({"'', b, a", "'', a, a", "a, a, b"})
    void rejectsAListingThatIsOutOfOrder(String startAfter, String first, String second) {
        history.add("a", new Operation("client", new Write(1), 0, 1));
        add(new Write(1), 0, 1);
        assertSpoiledBy(() -> list(startAfter, true, new Listing.Entry(first, 1), new Listing.Entry(second, 1)));
        assertThat(history.violations().getFirst()).contains("out of order");
    }

    private void add(Effect effect, long beginSeconds, long endSeconds) {
        history.add("b", new Operation("client", effect, SECONDS.toNanos(beginSeconds), SECONDS.toNanos(endSeconds)));
    }

    private void list(String startAfter, boolean truncated, Listing.Entry... entries) {
        history.add(
                "list", new Listing(startAfter, List.of(entries), truncated), SECONDS.toNanos(20), SECONDS.toNanos(21));
    }

    private void assertSpoiledBy(Runnable last) {
        assertThat(history.violations()).isEmpty();
        last.run();
        assertThat(history.violations()).hasSize(1);
    }
}
