package io.octavo.cluster.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulationTest {
    private static final int SEEDS = 240;

    @Test
    void keepsItsPromisesWhateverTheSeed() {
        Long only = Long.getLong("simulation.seed");
        (only == null ? LongStream.range(0, SEEDS) : LongStream.of(only))
                .forEach(seed -> Seeds.run(seed, Sabotage.NONE));
    }

    @Test
    @Tag("long")
    void keepsItsPromisesThroughTenThousandSeeds() {
        LongStream.range(0, 10_000).forEach(seed -> Seeds.run(seed, Sabotage.NONE));
    }

    @Test
    void aSeedReplaysEveryWriteAtTheSameInstant() {
        List<Long> first = fingerprints();

        assertThat(first).doesNotHaveDuplicates().isEqualTo(fingerprints());
    }

    @ParameterizedTest
    @CsvSource({
        "SKIP_SYNC, an acknowledged change is lost|live data is lost|the store is stuck|the store calls itself healthy",
        "DROP_FENCES, an acknowledged change is lost",
        "UNKNOWN_AS_ABSENT, an acknowledged change is lost"
    })
    void findsABugThatIsPlanted(Sabotage sabotage, String finding) {
        assertThatThrownBy(() -> LongStream.range(0, SEEDS).forEach(seed -> Seeds.run(seed, sabotage)))
                .isInstanceOf(Chronicle.Violation.class)
                .hasMessageMatching("(?s)(" + finding + ").*replay with -Dsimulation.seed=\\d+.*");
    }

    private static List<Long> fingerprints() {
        return LongStream.range(0, 8)
                .mapToObj(seed -> Seeds.run(seed, Sabotage.NONE))
                .toList();
    }
}
