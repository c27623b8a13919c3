package io.octavo.cluster.multinode;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.simulation.Chronicle;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.Gatherers;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ClusterSimulationTest {
    private static final @Nullable Long ONLY = Long.getLong("simulation.seed");
    private static final long FIRST = Long.getLong("simulation.first", 0);

    /** An ambush may miss, and a bug may go unpunished, so each gets a few seeds. */
    private static final int TRIES = 20;

    private record Ending(long seed, Run.@Nullable Result result, Chronicle.@Nullable Violation violation) {
        static Ending of(long seed, LongFunction<Run.Result> plot) {
            try {
                return new Ending(seed, plot.apply(seed), null);
            } catch (Chronicle.Violation violation) {
                return new Ending(seed, null, violation);
            }
        }

        String summary() {
            return "seed " + seed + ": "
                    + (violation == null
                            ? "passed, and met " + result.sights()
                            : violation.getMessage().lines().findFirst().orElseThrow());
        }
    }

    @Test
    void keepsItsPromisesWhateverTheSeed() {
        assertThat(resultsOf(seeds(Integer.getInteger("simulation.clusters", 3)), Run::of))
                .map(Run.Result::fingerprint)
                .doesNotHaveDuplicates();
    }

    @Test
    @Tag("long")
    void meetsEveryRareSituationInManySeeds() {
        assertThat(sightsOf(seeds(Integer.getInteger("simulation.clusters", 200)), Run::of))
                .containsAll(EnumSet.allOf(Sight.class));
    }

    @Test
    void aSeedReplaysEveryWriteAtTheSameInstant() {
        List<Run.Result> results = resultsOf(LongStream.of(4, 4, 6), Run::of);

        assertThat(results.get(0)).isEqualTo(results.get(1));
        assertThat(results.get(0).fingerprint()).isNotEqualTo(results.get(2).fingerprint());
    }

    @ParameterizedTest
    @EnumSource
    void withstandsAnAmbush(Ambush ambush) {
        Stream<Run.Result> results = seeds(TRIES)
                .mapToObj(only -> resultsOf(LongStream.of(only), seed -> Run.of(seed, ambush, Bug.NONE))
                        .getFirst());

        assertThat(results.anyMatch(result -> result.sights().contains(ambush.sight)))
                .as("whether a seed has reached " + ambush.sight)
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "LEASE_NOT_CHECKED, PAUSED_OWNER, a read is stale",
        "LEASE_NOT_AWAITED, DEAF_READER, a read is stale",
        "NO_FENCE, DEAF_WRITER, an acknowledged change is lost",
        "NO_RECEIPTS, LOST_ANSWERS, a change was made twice",
        "NO_RECEIPTS, LATE_QUESTIONS, a change was made twice",
        "NO_FORGET, CACHED_POLICY, a read is stale: the bucket's policy"
    })
    void findsABugThatIsPlanted(Bug bug, Ambush ambush, String finding) {
        Optional<String> found = seeds(TRIES)
                .mapToObj(only -> run(LongStream.of(only), seed -> Run.of(seed, ambush, bug))
                        .getFirst())
                .flatMap(ending -> Stream.ofNullable(ending.violation))
                .map(Throwable::getMessage)
                .filter(failure -> failure.startsWith(finding))
                .findFirst();

        assertThat(found).hasValueSatisfying(failure -> assertThat(failure).contains("replay with -Dsimulation.seed="));
    }

    private static LongStream seeds(int count) {
        return ONLY == null ? LongStream.range(FIRST, FIRST + count) : LongStream.of(ONLY);
    }

    private static Set<Sight> sightsOf(LongStream seeds, LongFunction<Run.Result> plot) {
        return resultsOf(seeds, plot).stream()
                .flatMap(result -> result.sights().stream())
                .collect(Collectors.toSet());
    }

    /** Goes on after a failure, and throws the first with a line for each. */
    private static List<Run.Result> resultsOf(LongStream seeds, LongFunction<Run.Result> plot) {
        List<Ending> endings = run(seeds, plot);
        List<Ending> failed =
                endings.stream().filter(ending -> ending.violation != null).toList();
        if (!failed.isEmpty()) {
            throw new AssertionError(
                    failed.stream().map(Ending::summary).collect(Collectors.joining("\n")),
                    failed.getFirst().violation);
        }
        return endings.stream().map(Ending::result).toList();
    }

    /** On virtual threads, between which a strand's turn passes cheaply. */
    private static List<Ending> run(LongStream seeds, LongFunction<Run.Result> plot) {
        return seeds.boxed()
                .gather(Gatherers.mapConcurrent(Runtime.getRuntime().availableProcessors(), (Long seed) -> {
                    Ending ending = Ending.of(seed, plot);
                    // A search that is broken off has then not been in vain.
                    System.out.println(ending.summary());
                    return ending;
                }))
                .toList();
    }
}
