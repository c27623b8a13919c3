package io.octavo.s3tests.benchmarks;

import static io.octavo.s3tests.harness.Content.KIB;
import static io.octavo.s3tests.harness.Content.MIB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.octavo.s3tests.harness.ChildProcess;
import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.Store;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.wire.Admin;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ForkJoinPool;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a clone adds to the disks, its journal included, and how long it takes. */
class CloneBenchmark {
    private static final int CLIENTS = 16;

    @TempDir
    Path folder;

    @Test
    void ofLargeObjectsAddsUnderAHundredthAndOutlivesItsSource() throws IOException {
        assertThat(measure(400, MIB)).isLessThan(0.01);
    }

    @Test
    void ofSmallObjectsOutlivesItsSource() throws IOException {
        measure(4000, 32 * KIB);
    }

    /** Returns the share that the clone has added. */
    private double measure(int objects, int length) throws IOException {
        Store store = Store.create(folder, 8);
        double share;
        try (Server server = Server.start(store.serve().optimizing())) {
            TestBucket source = TestBucket.create(server.s3(), "source");
            forAll(objects, n -> source.put("key-" + n, Content.random(n, length)));
            Admin admin = new Admin(server.endpoint(), server.admin());
            long before = server.report().usedBytes();

            long startNanos = System.nanoTime();
            admin.call("bucket/clone", Map.of("source", "source", "bucket", "clone"));
            await().pollInterval(Duration.ofMillis(50))
                    .atMost(ChildProcess.PATIENCE)
                    .until(() -> admin.call("bucket/migration", Map.of("bucket", "clone"))
                            .get("state")
                            .asText()
                            .equals("done"));
            double seconds = (System.nanoTime() - startNanos) / 1e9;

            long added = server.report().usedBytes() - before;
            share = (double) added / before;
            System.out.printf(
                    "%d objects of %d KiB take %d MiB; their clone adds %d KiB, %.2f%%, in %.1f s%n",
                    objects, length / KIB, before / MIB, added / KIB, 100 * share, seconds);
            forAll(objects, n -> source.delete("key-" + n));
            server.s3().deleteBucket(b -> b.bucket("source"));
            server.kill();
        }
        try (Server server = Server.start(store.serve().optimizing())) {
            server.await(status -> status.json().get("work").isEmpty());
            TestBucket clone = new TestBucket(server.s3(), "clone");
            forAll(objects, n -> clone.assertHolds("key-" + n, Content.random(n, length)));
        }
        return share;
    }

    private static void forAll(int count, IntConsumer work) {
        try (ForkJoinPool clients = new ForkJoinPool(CLIENTS)) {
            clients.submit(() -> IntStream.range(0, count).parallel().forEach(work))
                    .join();
        }
    }
}
