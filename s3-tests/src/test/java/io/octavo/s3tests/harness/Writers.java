package io.octavo.s3tests.harness;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import software.amazon.awssdk.services.s3.S3Client;

/** Clients that go on changing a new bucket, with no retries, until their server is gone. */
public final class Writers implements AutoCloseable {
    private final S3Client s3;
    private final Server server;
    private final String bucketName;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<RecordingWriter> all;
    private final CompletableFuture<?> firstFailure;

    public Writers(Server server, String bucketName, long seed, int count, Duration pause) {
        this.server = server;
        this.bucketName = bucketName;
        s3 = server.endpoint().clientWithoutRetries();
        TestBucket bucket = TestBucket.create(s3, bucketName);
        all = IntStream.range(0, count)
                .mapToObj(index -> new RecordingWriter(bucket, seed + index))
                .toList();
        firstFailure = CompletableFuture.anyOf(IntStream.range(0, count)
                .mapToObj(index ->
                        CompletableFuture.runAsync(() -> all.get(index).writeUntilFailure(2 * index, pause), threads))
                .toArray(CompletableFuture<?>[]::new));
    }

    /** Waits until each has had so many changes acknowledged, and checks that none has failed so far. */
    public void awaitChanges(int each) {
        await().atMost(ChildProcess.PATIENCE)
                .until(() ->
                        firstFailure.isDone() || all.stream().allMatch(writer -> writer.acknowledgedChanges() >= each));
        firstFailure.getNow(null);
    }

    /** Checks, on a later server, all that was acknowledged before this was closed. */
    public void assertNothingLost(Server later) {
        try (S3Client client = later.endpoint().clientWithoutRetries()) {
            all.forEach(writer -> writer.assertNothingLost(new TestBucket(client, bucketName)));
        }
    }

    /** Kills the server in the middle of the writes. */
    @Override
    public void close() {
        server.kill();
        threads.close();
        s3.close();
    }
}
