package io.octavo.s3tests.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.cluster.OwnClusterTest;
import io.octavo.s3tests.linearizability.Workload;
import io.octavo.s3tests.nodes.Node;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Every kind of request through every node, under one fault after another. By default each basic fault comes once. With
 * {@code -Dchaos.minutes=30} rounds of all faults follow for that long, and {@code -Dchaos.seed} picks their order and
 * the requests. A seed does not fix the timing, so it makes a failure likely to recur, not certain.
 */
class ChaosTest extends OwnClusterTest {
    private static final int KEYS = 12;

    private final long seed = Long.getLong("chaos.seed", 1);
    private final Duration length = Duration.ofMinutes(Long.getLong("chaos.minutes", 0));

    ChaosTest() {
        super("--split-size", "256KiB", "--split-load", 30);
    }

    /** The limit is loose because the length is the caller's. Each wait inside has a bound of its own. */
    @Test
    @Timeout(value = 1, unit = TimeUnit.DAYS)
    void everyHistoryIsLinearizable() throws IOException, InterruptedException {
        System.out.printf("-Dchaos.seed=%d -Dchaos.minutes=%d%n", seed, length.toMinutes());
        List<Node> founders = cluster.found(4, 2);
        int tabletsAtFirst = cluster.status(cluster.witness()).tablets().size();
        try (Workload workload = workloadThrough(founders, length.isZero() ? 1 : 2, KEYS, seed)) {
            Random random = new Random(seed);
            Faults faults = new Faults(cluster, workload, random.nextLong());
            founders.forEach(node -> workload.awaitAnswers(node.name(), 50));

            long startNanos = System.nanoTime();
            Queue<Faults.Kind> schedule = shuffled(Faults.Kind.basic(), random);
            int inflicted = 0;
            while (!schedule.isEmpty() || System.nanoTime() - startNanos < length.toNanos()) {
                if (schedule.isEmpty()) {
                    schedule = shuffled(EnumSet.allOf(Faults.Kind.class), random);
                }
                faults.inflict(schedule.remove());
                inflicted++;
                cluster.checkLogs();
            }
            int tablets = cluster.await(
                            cluster.witness(),
                            "a tablet has split",
                            status -> status.tablets().size() > tabletsAtFirst)
                    .tablets()
                    .size();

            workload.close();
            cluster.awaitHealthy();
            workload.assertLinearizable(cluster.witness().endpoint());
            System.out.printf(
                    "%d faults in %d s: %d splits, %d failovers, %d slots moved%n",
                    inflicted,
                    Duration.ofNanos(System.nanoTime() - startNanos).toSeconds(),
                    tablets - tabletsAtFirst,
                    faults.failovers(),
                    faults.moves());
            workload.assertEachKindAnswered(2L * inflicted);
            assertThat(faults.failovers()).as("failovers").isPositive();
        }
    }

    private static Queue<Faults.Kind> shuffled(Set<Faults.Kind> kinds, Random random) {
        List<Faults.Kind> order = new ArrayList<>(kinds);
        Collections.shuffle(order, random);
        return new ArrayDeque<>(order);
    }
}
