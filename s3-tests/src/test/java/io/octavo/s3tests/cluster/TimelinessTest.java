package io.octavo.s3tests.cluster;

import static io.octavo.s3tests.cluster.Stock.patiently;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.octavo.s3tests.harness.ChildProcess;
import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Refusals;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.nodes.ClusterStatus;
import io.octavo.s3tests.nodes.Node;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Holds a cluster to its figures, and prints them. It needs a machine that is otherwise idle. */
@Tag("long")
class TimelinessTest extends OwnClusterTest {
    private static final Duration FAILOVER_MAX = Duration.ofSeconds(10);
    private static final Duration REFUSAL_MAX = Duration.ofSeconds(2);
    private static final Duration DELAY = Duration.ofMillis(300);
    private static final int SAMPLES = 50;

    @Test
    void everythingReadsAndWritesWithinTenSecondsOfAnyKill() throws IOException {
        List<Node> nodes = cluster.found(4, 2);
        Stock stock = Stock.create(nodes.getFirst());
        stock.assertServedBy(nodes);
        List<Duration> outages = new ArrayList<>();
        for (Node victim : nodes) {
            ClusterStatus before = cluster.status(victim);
            long startNanos = System.nanoTime();
            victim.kill();
            cluster.running().forEach(stock::addThrough);
            stock.assertWholeThrough(cluster.witness());
            Doors.create(cluster.running()).close();
            outages.add(since(startNanos));

            cluster.start(victim);
            long returnNanos = System.nanoTime();
            cluster.awaitHealthy();
            System.out.printf(
                    "%s (%s, %d tablets): all read and written %d ms after its kill; healthy %d ms after its return%n",
                    victim,
                    before.isLeader(victim) ? "leader" : "not leader",
                    before.tabletsOf(victim).size(),
                    outages.getLast().toMillis(),
                    since(returnNanos).toMillis());
            stock.assertWholeThrough(victim);
        }
        assertThat(outages).allMatch(outage -> outage.compareTo(FAILOVER_MAX) < 0);
    }

    @Test
    void aMinorityRefusesPromptly() throws IOException {
        List<Node> nodes = cluster.found(4, 2);
        try (Doors doors = Doors.create(nodes)) {
            for (Node alone : nodes) {
                TestBucket bucket = doors.at(alone);
                patiently(() -> bucket.put("key", new byte[1]));
                cluster.network().isolate(alone.host());
                Duration first = time(() -> Refusals.assertStatus(503, () -> bucket.put("other", new byte[1])));
                patiently(() -> doors.at(cluster.witness(alone)).put("key", new byte[2]));
                Duration get = time(() -> Refusals.assertStatus(503, () -> bucket.get("key")));
                Duration put = time(() -> Refusals.assertStatus(503, () -> bucket.put("other", new byte[1])));
                System.out.printf(
                        "%s cut off: the first 503 after %d ms; then a get's in %d ms and a put's in %d ms%n",
                        alone, first.toMillis(), get.toMillis(), put.toMillis());
                assertThat(first).isLessThan(FAILOVER_MAX);
                assertThat(List.of(get, put)).allMatch(wait -> wait.compareTo(REFUSAL_MAX) < 0);
                cluster.network().mend();
                cluster.awaitHealthy();
            }
        }
    }

    /** A slow node that runs a tablet has to lose it first, so each is given time to be noticed. */
    @Test
    void oneSlowNodeDoesNotSetTheLatency() throws IOException {
        List<Node> nodes = cluster.found(4, 2);
        try (Doors doors = Doors.create(nodes)) {
            nodes.forEach(node -> measure("warming up", doors.at(node)));
            measure("no slow node", doors.number(0));
            for (Node slow : nodes) {
                cluster.network().delay(slow.host(), DELAY);
                TestBucket bucket = doors.at(cluster.witness(slow));
                await("requests that do not wait for " + slow)
                        .pollInSameThread()
                        .atMost(ChildProcess.PATIENCE)
                        .until(
                                () -> measure(slow + " delayed by " + DELAY.toMillis() + " ms", bucket),
                                p90 -> p90.compareTo(DELAY) < 0);
                cluster.network().mend();
                cluster.awaitHealthy();
            }
        }
    }

    /** The worst of the 90th percentiles of small and large puts and gets. */
    private static Duration measure(String condition, TestBucket bucket) {
        Duration worst = Duration.ZERO;
        for (int kibibytes : List.of(4, 256)) {
            byte[] bytes = Content.random(1, kibibytes * Content.KIB);
            for (String verb : List.of("put", "get")) {
                Consumer<String> request =
                        verb.equals("put") ? key -> bucket.put(key, bytes) : key -> bucket.assertHolds(key, bytes);
                List<Duration> times = IntStream.range(0, SAMPLES)
                        .mapToObj(index -> time(() -> patiently(() -> request.accept(kibibytes + "/" + index))))
                        .sorted()
                        .toList();
                Duration p90 = times.get(SAMPLES * 9 / 10);
                System.out.printf(
                        "%s: %s of %d KiB: median %d ms, 90%% %d ms, worst %d ms%n",
                        condition,
                        verb,
                        kibibytes,
                        times.get(SAMPLES / 2).toMillis(),
                        p90.toMillis(),
                        times.getLast().toMillis());
                if (p90.compareTo(DELAY) >= 0) {
                    return p90;
                }
                worst = Collections.max(List.of(worst, p90));
            }
        }
        return worst;
    }

    private static Duration time(Runnable action) {
        long startNanos = System.nanoTime();
        action.run();
        return since(startNanos);
    }

    private static Duration since(long startNanos) {
        return Duration.ofNanos(System.nanoTime() - startNanos);
    }
}
