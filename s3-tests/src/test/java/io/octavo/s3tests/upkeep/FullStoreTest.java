package io.octavo.s3tests.upkeep;

import static io.octavo.s3tests.harness.Content.KIB;
import static io.octavo.s3tests.harness.Content.MIB;
import static io.octavo.s3tests.upkeep.Parallel.inParallel;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Refusals;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.Store;
import io.octavo.s3tests.harness.TestBucket;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import software.amazon.awssdk.services.s3.model.BucketVersioningStatus;
import software.amazon.awssdk.services.s3.model.Tag;

/** The disks are small volumes, which fill up without any privileges. */
class FullStoreTest {
    @TempDir
    Path folder;

    @Test
    void aFullStoreRefusesWhatGrowsAndStillReadsRestartsAndDeletes() throws IOException {
        Store store = onVolumes(4, 24 * MIB);
        Files.write(store.disk(0), new byte[10 * MIB]);
        Set<Integer> stored = ConcurrentHashMap.newKeySet();
        try (Server server = store.start()) {
            TestBucket versioned = TestBucket.create(server.s3(), "versioned");
            server.s3()
                    .putBucketVersioning(b -> b.bucket(versioned.name())
                            .versioningConfiguration(c -> c.status(BucketVersioningStatus.ENABLED)));
            String version = versioned.put("key", new byte[1]).versionId();
            TestBucket bucket = TestBucket.create(server.s3(), "large");
            // The uploads that were cut off give their room back, so the first refusal is not the last word.
            await().atMost(Duration.ofMinutes(2)).untilAsserted(() -> {
                fill(bucket, MIB, stored);
                assertRefusesWhatGrows(server, bucket, versioned);
            });
            assertThat(stored).hasSizeGreaterThan(20);

            server.s3().deleteObject(b -> b.bucket(versioned.name()).key("key").versionId(version));
            versioned.assertLacks("key");
            server.kill();
        }
        store.lose();
        Files.write(store.disk(1), new byte[24 * MIB]);
        try (Server server = store.start()) {
            // The small disk has no room for its parts, which must not keep the emptied one from being rebuilt.
            server.await(status -> status.stateOf(store.disk(1)).equals("in-service"));
            TestBucket bucket = new TestBucket(server.s3(), "large");
            stored.forEach(index -> bucket.assertHolds("" + index, Content.random(index, MIB)));
            stored.stream().filter(index -> index % 2 == 0).forEach(index -> bucket.delete("" + index));
            awaitRoomFor(server, 2 * MIB);
            bucket.put("again", new byte[MIB]);
        }
    }

    /** The journal of the deletes is larger than the reserve, and no mixed blob becomes half holes. */
    @Test
    @org.junit.jupiter.api.Tag("long")
    void deletingEveryThirdSmallObjectFromAFullStoreGivesRoomBack() throws IOException {
        try (Server server = onVolumes(3, 20 * MIB).start()) {
            TestBucket bucket = TestBucket.create(server.s3(), "small");
            Set<Integer> stored = ConcurrentHashMap.newKeySet();
            // The journal takes room for a while, so the first refusal is not the last word.
            await().atMost(Duration.ofMinutes(1)).until(() -> {
                fill(bucket, 4 * KIB, stored);
                return stored.size() > 2600;
            });

            stored.stream().filter(index -> index % 3 == 0).forEach(index -> bucket.delete("" + index));

            server.await(status -> status.usedBytes() < 3 * 0.85 * 4 * KIB * stored.size());
            awaitRoomFor(server, MIB);
            bucket.put("again", new byte[MIB]);
            inParallel(
                    stored.stream().mapToInt(index -> index).filter(index -> index % 3 != 0),
                    index -> bucket.assertHolds("" + index, Content.random(index, 4 * KIB)));
        }
    }

    private Store onVolumes(int count, int bytes) throws IOException {
        List<Path> volumes = new ArrayList<>();
        for (int index = 0; index < count; index++) {
            volumes.add(Files.write(folder.resolve("volume" + index), new byte[bytes]));
        }
        return new Store(folder, volumes);
    }

    private static void assertRefusesWhatGrows(Server server, TestBucket bucket, TestBucket versioned)
            throws IOException {
        assertFull(() -> bucket.put("empty", new byte[0]));
        assertFull(() -> bucket.startUpload("upload"));
        assertFull(() -> bucket.copy("0", "copy", _ -> {}));
        assertFull(() -> server.s3()
                .putObjectTagging(b -> b.bucket(bucket.name())
                        .key("0")
                        .tagging(t -> t.tagSet(Tag.builder().key("a").value("b").build()))));
        assertFull(() -> versioned.delete("key"));
        assertFull(() -> TestBucket.create(server.s3(), "another-" + UUID.randomUUID()));
        assertThat(firstAnswerToAnUpload(server, bucket)).startsWith("HTTP/1.1 507");
        assertThat(server.octavo("status").stdout()).contains("the store is full");
    }

    /** Each of eight writers goes on until it is refused. */
    private static void fill(TestBucket bucket, int size, Set<Integer> stored) {
        inParallel(
                IntStream.range(0, 8),
                writer -> assertFull(() -> {
                    for (int index = writer; index < 100 * MIB / size; index += 8) {
                        if (!stored.contains(index)) {
                            bucket.put("" + index, Content.random(index, size));
                            stored.add(index);
                        }
                    }
                }));
    }

    private static void awaitRoomFor(Server server, int bytesOnEachDisk) {
        server.await(status -> !status.isFull() && status.disksWithRoomFor(bytesOnEachDisk) >= 3);
    }

    private static void assertFull(ThrowingCallable call) {
        Refusals.assertRefused(507, "InsufficientStorage", call);
    }

    private static String firstAnswerToAnUpload(Server server, TestBucket bucket) throws IOException {
        try (Socket socket = OpenUpload.start(server, bucket, "Expect: 100-continue\r\n")) {
            return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)).readLine();
        }
    }
}
