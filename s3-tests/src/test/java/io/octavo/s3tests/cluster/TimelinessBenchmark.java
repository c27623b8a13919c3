package io.octavo.s3tests.cluster;

import static io.octavo.s3tests.cluster.Stock.patiently;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Refusals;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.nodes.ClusterStatus;
import io.octavo.s3tests.nodes.Node;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Prints how long clients wait when a node dies, is cut off or is slow. It needs a machine that is otherwise idle. */
class TimelinessBenchmark extends OwnClusterTest {
    private static final Duration NOTICING = Duration.ofSeconds(10);
    private static final Duration DELAY = Duration.ofMillis(300);
    private static final int SAMPLES = 50;

    @Test
    void eachNodeIsKilled() throws IOException {
        List<Node> nodes = cluster.found(4, 2);
        Stock stock = Stock.create(nodes.getFirst());
        stock.assertServedBy(nodes);

        for (Node victim : nodes) {
            ClusterStatus before = cluster.status(victim);
            long startNanos = System.nanoTime();
            victim.kill();
            cluster.running().forEach(stock::addThrough);
            stock.assertWholeThrough(cluster.witness());
            Doors.create(cluster.running()).close();
            Duration outage = since(startNanos);

            cluster.start(victim);
            long returnNanos = System.nanoTime();
            cluster.awaitHealthy();
            System.out.printf(
                    "%s (%s, %d tablets): all read and written %d ms after its kill; healthy %d ms after its return%n",
                    victim,
                    before.isLeader(victim) ? "leader" : "not leader",
                    before.tabletsOf(victim).size(),
                    outage.toMillis(),
                    since(returnNanos).toMillis());
            stock.assertWholeThrough(victim);
        }
    }

    @Test
    void eachNodeIsCutOff() throws IOException {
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

                cluster.network().mend();
                cluster.awaitHealthy();
            }
        }
    }

    /** A slow node that runs a tablet has to lose it first, so each is given time to be noticed. */
    @Test
    void eachNodeIsSlow() throws IOException {
        List<Node> nodes = cluster.found(4, 2);
        try (Doors doors = Doors.create(nodes)) {
            measure("warming up", doors.number(0));
            measure("no slow node", doors.number(0));
            for (Node slow : nodes) {
                cluster.network().delay(slow.host(), DELAY);
                TestBucket bucket = doors.at(cluster.witness(slow));
                long worstMillis = 0;
                for (long startNanos = System.nanoTime(); since(startNanos).compareTo(NOTICING) < 0; ) {
                    Duration put = time(() -> patiently(() -> bucket.put("key", new byte[1])));
                    worstMillis = Math.max(worstMillis, put.toMillis());
                }
                System.out.printf("%s has just become slow: the worst put took %d ms%n", slow, worstMillis);
                measure(slow + " delayed by " + DELAY.toMillis() + " ms", bucket);
                cluster.network().mend();
                cluster.awaitHealthy();
            }
        }
    }

    private static void measure(String condition, TestBucket bucket) {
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
            }
        }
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
