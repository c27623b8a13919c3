package io.octavo.s3tests.upkeep;

import static io.octavo.s3tests.harness.Content.KIB;
import static io.octavo.s3tests.harness.Content.MIB;
import static io.octavo.s3tests.upkeep.Parallel.inParallel;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Folders;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.Store;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.harness.TestUpload;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import software.amazon.awssdk.services.s3.model.CompletedPart;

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
            try (Socket socket = OpenUpload.start(server, bucket, "")) {
                socket.getOutputStream().write(new byte[50 * MIB]);
                server.await(status -> status.usedBytes() > 50 * MIB);
                server.kill();
            }
        }

        try (Server server = store.start()) {
            server.await(status -> status.usedBytes() < 5 * MIB);
        }
    }

    @Test
    @Tag("long")
    void downloadsFinishThoughTheirObjectsAreOverwrittenOrDeletedAndTheirSegmentsCompacted() throws IOException {
        try (Server server = Store.create(folder, 4).start()) {
            TestBucket bucket = TestBucket.create(server.s3(), "downloads");
            byte[] bytes = Content.random(1, 40 * MIB);
            // Each upload part lies between two pieces of garbage, so every segment is compacted.
            for (String key : List.of("overwritten", "deleted")) {
                TestUpload upload = bucket.startUpload(key);
                List<CompletedPart> parts = new ArrayList<>();
                for (int index = 0; index < 5; index++) {
                    parts.add(upload.put(index + 1, Arrays.copyOfRange(bytes, index * 8 * MIB, (index + 1) * 8 * MIB)));
                    bucket.put(key + index, new byte[16 * MIB]);
                }
                upload.complete(parts.toArray(CompletedPart[]::new));
            }

            try (InputStream overwritten =
                            server.s3().getObject(b -> b.bucket(bucket.name()).key("overwritten"));
                    InputStream deleted =
                            server.s3().getObject(b -> b.bucket(bucket.name()).key("deleted"))) {
                bucket.keys().stream().filter(key -> !key.equals("overwritten")).forEach(bucket::delete);
                bucket.put("overwritten", new byte[1]);
                server.await(status -> status.usedBytes() < 170 * MIB);

                Content.assertSameBytes(overwritten.readAllBytes(), bytes);
                Content.assertSameBytes(deleted.readAllBytes(), bytes);
            }
            server.await(status -> status.usedBytes() < 10 * MIB);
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

    private static byte[] content(int index) {
        return Content.random(
                index, index < SMALL_OBJECTS ? 1000 + index * 5 : 200 * KIB + (index - SMALL_OBJECTS) * 150 * KIB);
    }
}
