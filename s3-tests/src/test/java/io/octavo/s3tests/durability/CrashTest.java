package io.octavo.s3tests.durability;

import io.octavo.s3tests.harness.Sample;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.Store;
import io.octavo.s3tests.harness.Writers;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code kill -9} in the middle of writes, and then the loss of two disks and of every cache. */
class CrashTest {

    private static final int WRITERS = 5;
    private static final int CHANGES_EACH = 12;

    @TempDir
    Path folder;

    @Test
    void acknowledgedChangesSurvive() throws IOException {
        crashAndLose(0, 5);
    }

    @Tag("long")
    @ParameterizedTest
    @MethodSource("allPairs")
    void acknowledgedChangesSurviveWhicheverTwoDisksAreLost(int first, int second) throws IOException {
        crashAndLose(first, second);
    }

    static Stream<Arguments> allPairs() {
        return IntStream.range(0, 8)
                .boxed()
                .flatMap(first -> IntStream.range(first + 1, 8).mapToObj(second -> Arguments.of(first, second)));
    }

    private void crashAndLose(int first, int second) throws IOException {
        Store store = Store.create(folder, 8);
        Writers writers;
        try (Server server = store.start();
                Writers running = new Writers(server, "crash", 1000L * first + 100L * second, WRITERS, Duration.ZERO)) {
            running.awaitChanges(CHANGES_EACH);
            writers = running;
        }

        store.lose(first, second);

        Sample later;
        try (Server server = store.start()) {
            writers.assertNothingLost(server);
            later = Sample.write(server, "later");
            server.kill();
        }
        try (Server server = store.start()) {
            writers.assertNothingLost(server);
            later.assertWhole(server);
        }
    }
}
