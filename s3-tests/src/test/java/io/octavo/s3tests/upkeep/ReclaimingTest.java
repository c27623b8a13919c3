package io.octavo.s3tests.upkeep;

import static io.octavo.s3tests.harness.Content.KIB;
import static io.octavo.s3tests.harness.Content.MIB;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Folders;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.Store;
import io.octavo.s3tests.harness.TestBucket;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import software.amazon.awssdk.services.s3.presigner.S3Presigner;

class ReclaimingTest {
    private static final int SMALL_OBJECTS = 3000;
    private static final int LARGE_OBJECTS = 40;

    @TempDir
    Path folder;

    @Test
    void givesBackTheSpaceOfWhatIsDeletedUnasked() throws IOException {
        Store store = Store.create(folder, 8);
        try (Server server = store.start()) {
            TestBucket bucket = TestBucket.create(server.s3(), "mixed");
            inParallel(
                    IntStream.range(0, SMALL_OBJECTS + LARGE_OBJECTS), index -> bucket.put("" + index, content(index)));
            long full = Folders.size(folder);

            inParallel(
                    IntStream.range(0, SMALL_OBJECTS + LARGE_OBJECTS).filter(index -> index % 10 != 0),
                    index -> bucket.delete("" + index));

            await().atMost(Duration.ofMinutes(2)).ignoreExceptions().until(() -> Folders.size(folder) < 0.35 * full);
            inParallel(
                    IntStream.range(0, SMALL_OBJECTS + LARGE_OBJECTS).filter(index -> index % 10 == 0),
                    index -> bucket.assertHolds("" + index, content(index)));
        }
    }

    @Test
    void collectsTheBlobsOfAnUploadThatACrashCutOff() throws IOException {
        Store store = Store.create(folder, 4);
        try (Server server = store.start()) {
            TestBucket bucket = TestBucket.create(server.s3(), "cut");
            URI target = presignedPut(server, bucket);
            try (Socket socket = server.endpoint().connect()) {
                socket.getOutputStream()
                        .write("PUT %s?%s HTTP/1.1\r\nHost: %s\r\nContent-Length: %d\r\n\r\n"
                                .formatted(target.getRawPath(), target.getRawQuery(), target.getAuthority(), 100 * MIB)
                                .getBytes(UTF_8));
                socket.getOutputStream().write(new byte[50 * MIB]);
                server.await(status -> status.usedBytes() > 50 * MIB);
                server.kill();
            }
        }

        try (Server server = store.start()) {
            server.await(status -> status.usedBytes() < 5 * MIB);
        }
    }

    @Tag("long")
    @Test
    void endlessOverwritingReachesASteadySize() throws IOException {
        try (Server server = Store.create(folder, 8).start()) {
            TestBucket bucket = TestBucket.create(server.s3(), "churn");
            long live = IntStream.range(0, SMALL_OBJECTS + LARGE_OBJECTS)
                    .mapToLong(index -> content(index).length)
                    .sum();
            List<Long> sizes = new ArrayList<>();
            for (int round = 0; round < 40; round++) {
                inParallel(
                        IntStream.range(0, SMALL_OBJECTS + LARGE_OBJECTS),
                        index -> bucket.put("" + index, content(index)));
                sizes.add(server.report().usedBytes());
            }
            System.out.printf(
                    "%d MiB live; MiB on disk after each round: %s%n",
                    live / MIB, sizes.stream().map(size -> size / MIB).toList());

            assertThat(Collections.max(sizes.subList(25, 40)))
                    .isLessThan(Collections.max(sizes.subList(10, 25)) + live);
        }
    }

    private static URI presignedPut(Server server, TestBucket bucket) {
        try (S3Presigner presigner = server.endpoint().presigner().build()) {
            return URI.create(presigner
                    .presignPutObject(request -> request.signatureDuration(Duration.ofMinutes(5))
                            .putObjectRequest(put -> put.bucket(bucket.name()).key("large")))
                    .url()
                    .toString());
        }
    }

    private static byte[] content(int index) {
        return Content.random(
                index, index < SMALL_OBJECTS ? 1000 + index * 5 : 200 * KIB + (index - SMALL_OBJECTS) * 150 * KIB);
    }

    private static void inParallel(IntStream indexes, IntConsumer action) {
        try (ExecutorService threads = Executors.newFixedThreadPool(8)) {
            indexes.mapToObj(index -> CompletableFuture.runAsync(() -> action.accept(index), threads))
                    .toList()
                    .forEach(CompletableFuture::join);
        }
    }
}
