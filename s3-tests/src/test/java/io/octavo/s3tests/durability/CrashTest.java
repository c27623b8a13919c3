package io.octavo.s3tests.durability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.Store;
import io.octavo.s3tests.harness.TestBucket;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import software.amazon.awssdk.services.s3.S3Client;

/** {@code kill -9} in the middle of writes, and then the loss of two disks and of every cache. */
class CrashTest {
    private static final String BUCKET = "crash";
    private static final int WRITERS = 5;
    private static final int CHANGES_EACH = 12;

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"0, 1", "2, 7", "4, 5"})
    void acknowledgedChangesSurvive(int first, int second) throws IOException {
        crashAndLose(first, second);
    }

    @Tag("long")
    @ParameterizedTest
    @MethodSource("allPairs")
    void acknowledgedChangesSurviveWhicheverTwoDisksAreLost(int first, int second) throws IOException {
        crashAndLose(first, second);
    }

    static Stream<Arguments> allPairs() {
        return IntStream.range(0, 8)
                .boxed()
                .flatMap(first -> IntStream.range(first + 1, 8).mapToObj(second -> Arguments.of(first, second)));
    }

    private void crashAndLose(int first, int second) throws IOException {
        Store store = Store.create(folder, 8);
        List<RecordingWriter> writers;
        try (Server server = store.start()) {
            writers = writeAndKill(server, 1000L * first + 100L * second);
        }

        store.lose(first, second);

        Sample later;
        try (Server server = store.start()) {
            assertNothingLost(server, writers);
            later = Sample.write(server, "later");
            server.kill();
        }
        try (Server server = store.start()) {
            assertNothingLost(server, writers);
            later.assertWhole(server);
        }
    }

    private static List<RecordingWriter> writeAndKill(Server server, long seed) {
        try (S3Client s3 = server.endpoint().clientWithoutRetries();
                ExecutorService threads = Executors.newFixedThreadPool(WRITERS)) {
            TestBucket bucket = TestBucket.create(s3, BUCKET);
            List<RecordingWriter> writers = IntStream.range(0, WRITERS)
                    .mapToObj(i -> new RecordingWriter(bucket, seed + i))
                    .toList();
            CompletableFuture<?> firstFailure = CompletableFuture.anyOf(IntStream.range(0, WRITERS)
                    .mapToObj(
                            i -> CompletableFuture.runAsync(() -> writers.get(i).writeUntilFailure(2 * i), threads))
                    .toArray(CompletableFuture<?>[]::new));
            try {
                await().atMost(Duration.ofMinutes(2))
                        .until(() -> firstFailure.isDone()
                                || writers.stream().allMatch(writer -> writer.acknowledgedChanges() >= CHANGES_EACH));
                assertThat(firstFailure).as("no write fails before the crash").isNotDone();
            } finally {
                server.kill();
            }
            return writers;
        }
    }

    private static void assertNothingLost(Server server, List<RecordingWriter> writers) {
        try (S3Client s3 = server.endpoint().clientWithoutRetries()) {
            writers.forEach(writer -> writer.assertNothingLost(new TestBucket(s3, BUCKET)));
        }
    }
}
