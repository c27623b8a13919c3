package io.octavo.s3tests.benchmarks;

import static io.octavo.s3tests.harness.Content.MIB;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Folders;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.Store;
import io.octavo.s3tests.harness.TestBucket;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How fast an emptied disk of a block-4-2 store is rebuilt, and what that costs clients. */
class RebuildBenchmark {
    private static final int OBJECTS = 384;
    private static final int OBJECT_BYTES = 8 * MIB;
    private static final Duration BASELINE = Duration.ofSeconds(10);

    @TempDir
    Path folder;

    @Test
    void rebuildsIdleAndUnderLoad() throws IOException {
        Store store = Store.create(folder, 8);
        try (Server server = Server.start(store.serve().optimizing())) {
            TestBucket bucket = TestBucket.create(server.s3(), "rebuild");
            byte[] content = Content.random(1, OBJECT_BYTES);
            IntStream.range(0, OBJECTS).parallel().forEach(index -> bucket.put("object-" + index, content));

            System.out.printf("idle: %s%n", rebuild(server, store.disk(1)));

            try (Load load = new Load(server, bucket.name())) {
                Runnable pause = () -> LockSupport.parkNanos(BASELINE.toNanos());
                pause.run();
                double before = load.rateDuring(pause);
                double during =
                        load.rateDuring(() -> System.out.printf("under load: %s%n", rebuild(server, store.disk(2))));
                double after = load.rateDuring(pause);
                System.out.printf(
                        "clients: %.0f requests a second before, %.0f during, %.0f after; they keep %.0f%%%n",
                        before, during, after, 200 * during / (before + after));
            }
            bucket.assertHolds("object-0", content);
        }
    }

    /** Timed from the moment that the new disk is in the map until the store is healthy. */
    private static String rebuild(Server server, Path disk) {
        try {
            Folders.empty(disk);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        server.await(status -> status.stateOf(disk).equals("rebuilding"));
        long startNanos = System.nanoTime();
        double mebibytes = server.awaitHealthy().disk(disk).get("usedBytes").asDouble() / MIB;
        double seconds = (System.nanoTime() - startNanos) / 1e9;
        return "%.0f MiB on the new disk in %.1f s, %.0f MiB/s".formatted(mebibytes, seconds, mebibytes / seconds);
    }
}
