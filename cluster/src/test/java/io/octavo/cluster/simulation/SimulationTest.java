package io.octavo.cluster.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulationTest {
    /** Seventy in a row pair every species, with and without encryption, with every kind of bucket. */
    private static final int SEEDS = Integer.getInteger("simulation.seeds", 70);

    private static final int SPLITTING_SEEDS = Integer.getInteger("simulation.splits", 2);
    private static final long FIRST = Long.getLong("simulation.first", 0);

    /** The search for a planted bug ends at the first seed that finds it. */
    private static final int TRIES = 240;

    @Test
    void keepsItsPromisesWhateverTheSeed() {
        Long only = Long.getLong("simulation.seed");
        (only == null ? LongStream.range(FIRST, FIRST + SEEDS).parallel() : LongStream.of(only))
                .forEach(seed -> Seeds.run(seed, Sabotage.NONE));
    }

    @Test
    void keepsItsPromisesWhileTabletsSplit() {
        LongStream.range(FIRST, FIRST + SPLITTING_SEEDS).parallel().forEach(seed -> Seeds.run(~seed, Sabotage.NONE));
    }

    @Test
    @Tag("long")
    void keepsItsPromisesThroughAHundredSeedsThatSplit() {
        LongStream.range(-100, 0).parallel().forEach(seed -> Seeds.run(seed, Sabotage.NONE));
    }

    @Test
    @Tag("long")
    void keepsItsPromisesThroughTenThousandSeeds() {
        LongStream.range(0, 10_000).parallel().forEach(seed -> Seeds.run(seed, Sabotage.NONE));
    }

    @Test
    void aSeedReplaysEveryWriteAtTheSameInstant() {
        List<Long> first = fingerprints();

        assertThat(first).doesNotHaveDuplicates().isEqualTo(fingerprints());
    }

    @ParameterizedTest
    @CsvSource({
        "SKIP_SYNC, the store is stuck",
        "DROP_FENCES, an acknowledged change is lost",
        "UNKNOWN_AS_ABSENT, an acknowledged change is lost"
    })
    void findsABugThatIsPlanted(Sabotage sabotage, String finding) {
        assertFinds(LongStream.range(0, TRIES), sabotage, finding);
    }

    @Test
    void findsLoansThatAreForgotten() {
        assertFinds(LongStream.range(0, TRIES).map(seed -> ~seed), Sabotage.FORGET_LOANS, "live data is lost");
    }

    private static void assertFinds(LongStream seeds, Sabotage sabotage, String finding) {
        Optional<String> found = seeds.mapToObj(seed -> failureOf(seed, sabotage))
                .filter(failure -> failure.startsWith(finding))
                .findFirst();

        assertThat(found).hasValueSatisfying(failure -> assertThat(failure).contains("replay with -Dsimulation.seed="));
    }

    private static String failureOf(long seed, Sabotage sabotage) {
        try {
            Seeds.run(seed, sabotage);
            return "";
        } catch (Chronicle.Violation violation) {
            return violation.getMessage();
        }
    }

    private static List<Long> fingerprints() {
        return LongStream.range(-1, 6)
                .parallel()
                .mapToObj(seed -> Seeds.run(seed, Sabotage.NONE))
                .toList();
    }
}
