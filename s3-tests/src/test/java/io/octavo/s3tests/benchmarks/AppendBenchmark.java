package io.octavo.s3tests.benchmarks;

import static org.awaitility.Awaitility.await;

import io.octavo.s3tests.harness.ChildProcess;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.Store;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.harness.TestLog;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How fast an object of 10,000 appends reads after a crash, beside one with the same bytes that was put whole. */
class AppendBenchmark {
    private static final int APPENDS = 10_000;
    private static final List<Integer> LENGTHS = List.of(100, 4096);
    private static final Duration MERGED_AFTER = Duration.ofSeconds(8);

    @Test
    void readsBesideAnObjectThatWasPutWhole(@TempDir Path folder) throws IOException {
        Store store = Store.create(folder, 8);
        List<TestLog> logs =
                LENGTHS.stream().map(length -> new TestLog("log-" + length)).toList();
        try (Server server = Server.start(store.serve().optimizing())) {
            TestBucket bucket = TestBucket.create(server.s3(), "logs");
            LENGTHS.parallelStream().forEach(length -> {
                TestLog log = logs.get(LENGTHS.indexOf(length));
                long startNanos = System.nanoTime();
                for (int n = 0; n < APPENDS; n++) {
                    log.append(bucket, length);
                }
                System.out.printf(
                        "%d bytes: %.2f ms an append%n", length, (System.nanoTime() - startNanos) / 1e6 / APPENDS);
                bucket.put("whole-" + length, log.bytes());
            });
            server.kill();
        }

        try (Server server = Server.start(store.serve().optimizing())) {
            TestBucket bucket = new TestBucket(server.s3(), "logs");
            LENGTHS.forEach(length -> bucket.assertHolds(
                    "log-" + length, logs.get(LENGTHS.indexOf(length)).bytes()));
            await().pollDelay(MERGED_AFTER)
                    .atMost(ChildProcess.PATIENCE)
                    .until(() -> !server.report().json().get("work").toString().contains("Merging"));
            LENGTHS.forEach(length -> compare(bucket, length, length < 1000 ? 600 : 40));
        }
    }

    /** The two take turns, and the first half of the rounds only warms up. */
    private static void compare(TestBucket bucket, int length, int rounds) {
        long[] appended = new long[rounds];
        long[] whole = new long[rounds];
        for (int round = 0; round < rounds; round++) {
            appended[round] = nanosToRead(bucket, "log-" + length);
            whole[round] = nanosToRead(bucket, "whole-" + length);
        }
        System.out.printf(
                "%d bytes: a GET takes %.2f ms, and %.2f ms of the object put whole%n",
                length, medianMillis(appended), medianMillis(whole));
    }

    private static long nanosToRead(TestBucket bucket, String key) {
        long startNanos = System.nanoTime();
        bucket.s3()
                .getObject(
                        b -> b.bucket(bucket.name()).key(key),
                        (_, body) -> body.transferTo(OutputStream.nullOutputStream()));
        return System.nanoTime() - startNanos;
    }

    private static double medianMillis(long[] nanos) {
        return Arrays.stream(nanos).skip(nanos.length / 2).sorted().toArray()[nanos.length / 4] / 1e6;
    }
}
