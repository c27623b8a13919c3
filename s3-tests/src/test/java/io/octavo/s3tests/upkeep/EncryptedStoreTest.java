package io.octavo.s3tests.upkeep;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.octavo.s3tests.harness.Folders;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.Store;
import io.octavo.s3tests.harness.TestBucket;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EncryptedStoreTest {
    private static final String SECRET = "nobody-else-may-read-this";

    @TempDir
    Path folder;

    @Test
    void leavesNoNameOrByteInClearOnTheDisksAndOpensOnlyWithItsKey() throws IOException {
        Store store = Store.create(folder, 3);
        Path key = Files.writeString(folder.resolve("key"), "0123456789abcdef".repeat(4) + "\n");
        Path wrong = Files.writeString(folder.resolve("wrong"), "fedcba9876543210".repeat(4));
        byte[] small = SECRET.repeat(10).getBytes(UTF_8);
        byte[] large = SECRET.repeat(100_000).getBytes(UTF_8);
        try (Server server = Server.start(store.serve().arguments("--key-file", key))) {
            TestBucket bucket = TestBucket.create(server.s3(), SECRET);
            bucket.put(SECRET + "-small", small);
            bucket.put(SECRET + "-large", large);
            server.kill();
        }
        for (Path disk : store.disks()) {
            assertThat(Folders.size(disk)).isGreaterThan(large.length);
            for (Path file : Folders.files(disk)) {
                assertThat(Files.readString(file, StandardCharsets.ISO_8859_1).contains(SECRET))
                        .as("%s is in clear", file)
                        .isFalse();
            }
        }

        Map<Path, String> before = store.fingerprint();
        assertThat(store.serve().run().refusal(1)).contains("is encrypted", "--key-file");
        assertThat(store.serve().arguments("--key-file", wrong).run().refusal(1))
                .contains("is not the one");
        assertThat(store.fingerprint()).isEqualTo(before);

        store.lose(0);
        try (Server server = Server.start(store.serveWithStateOnADisk().arguments("--key-file", key))) {
            server.awaitHealthy();
            Path caches = store.disk(1).resolve("octavo-state");
            assertThat(server.log()).contains("in clear in " + caches);
            assertThat(caches).isNotEmptyDirectory();

            assertThat(server.octavo("disk", "replace", store.disk(1), folder.resolve("new"), "--wait")
                            .stderr())
                    .contains("octavo serve " + store.disk(0));
            await().atMost(Duration.ofMinutes(1)).until(() -> Files.notExists(caches));
            TestBucket bucket = new TestBucket(server.s3(), SECRET);
            bucket.assertHolds(SECRET + "-small", small);
            bucket.assertHolds(SECRET + "-large", large);
        }
    }
}
