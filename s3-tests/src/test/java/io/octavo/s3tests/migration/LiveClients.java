package io.octavo.s3tests.migration;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.ChildProcess;
import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.TestBucket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.awaitility.Awaitility;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.services.s3.model.S3Exception;

/** Applications that write, delete and read while a bucket is migrated. Each has keys of its own, so the model is exact. */
final class LiveClients {
    private static final int CLIENTS = 3;

    private final Map<String, byte[]> model;
    private final List<String> keys;
    private final AtomicInteger operations = new AtomicInteger();
    private final List<CompletableFuture<Void>> running = new ArrayList<>();
    private volatile TestBucket bucket;
    private volatile boolean stopping;

    /** The model must be safe for threads. It follows what is acknowledged. */
    LiveClients(TestBucket bucket, Map<String, byte[]> model, List<String> keys) {
        this.bucket = bucket;
        this.model = model;
        this.keys = keys;
        for (int client = 0; client < CLIENTS; client++) {
            int number = client;
            running.add(CompletableFuture.runAsync(() -> work(number), Thread::startVirtualThread));
        }
    }

    void moveTo(TestBucket restarted) {
        bucket = restarted;
    }

    int operations() {
        return operations.get();
    }

    void awaitMore(int count) {
        int goal = operations.get() + count;
        Awaitility.await()
                .pollInterval(Duration.ofMillis(10))
                .atMost(ChildProcess.PATIENCE)
                .until(() -> operations.get() >= goal || running.stream().anyMatch(CompletableFuture::isDone));
    }

    /** Throws what a client has found wrong. */
    void stop() {
        stopping = true;
        running.forEach(CompletableFuture::join);
    }

    private void work(int client) {
        Random random = new Random(client);
        while (!stopping) {
            String key = keys.get(random.nextInt(keys.size() / CLIENTS) * CLIENTS + client);
            switch (random.nextInt(3)) {
                case 0 -> {
                    byte[] bytes = Content.random(random.nextLong(), random.nextInt(30_000));
                    insist(() -> bucket.put(key, bytes));
                    model.put(key, bytes);
                }
                case 1 -> {
                    insist(() -> bucket.delete(key));
                    model.remove(key);
                }
                default -> read(key);
            }
            operations.incrementAndGet();
            LockSupport.parkNanos(Duration.ofMillis(10).toNanos());
        }
    }

    private void read(String key) {
        try {
            assertThat(bucket.get(key)).as(key).isEqualTo(model.get(key));
        } catch (S3Exception refusal) {
            assertThat(refusal.statusCode()).as(key).isIn(model.containsKey(key) ? List.of(503) : List.of(404, 503));
        } catch (SdkException _) {
            // The server is being restarted.
        }
    }

    /** A write whose answer is lost is repeated, so that its outcome is known. */
    private static void insist(Runnable write) {
        Awaitility.await()
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(50))
                .atMost(ChildProcess.PATIENCE)
                .ignoreExceptionsInstanceOf(SdkException.class)
                .untilAsserted(write::run);
    }
}
