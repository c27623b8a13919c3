package io.octavo.s3tests.api;

import static io.octavo.s3tests.harness.Content.MIB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.octavo.s3tests.harness.Backups;
import io.octavo.s3tests.harness.ChildProcess;
import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.TestUpload;
import io.octavo.s3tests.wire.Admin;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DeduplicatedBucketsTest extends SharedServerTest {
    @Test
    void backupsSentInPartsShareTheirChunksUntilAllAreDeleted() throws IOException {
        assertThat(server.octavo("bucket", "set", bucket.name(), "--dedup", "on")
                        .output())
                .contains("It is deduplicated, and stores 0 B");
        byte[] first = Content.random(1, 9 * MIB);
        byte[] second = Backups.next(first, 2);
        Backups.upload(bucket, "first", first);
        Backups.upload(bucket, "second", second);

        assertThat(show().get("bytes").asLong()).isEqualTo(first.length + second.length);
        assertThat(storedBytes()).isBetween(9L * MIB, 11L * MIB);
        server.await(status -> status.json().at("/dedup/logicalBytes").asLong()
                        - status.json().at("/dedup/storedBytes").asLong()
                >= 7 * MIB);
        assertThat(server.octavo("status").output()).containsPattern("Dedup: .* are stored as .*B");
        assertThat(admin().call("object/parts", Map.of("bucket", bucket.name(), "key", "first"))
                        .at("/stretches/0/length")
                        .asInt())
                .as("the first pack")
                .isBetween(2 * MIB, 4 * MIB);
        bucket.delete("first");
        bucket.assertHolds("second", second);
        Content.assertSameBytes(
                bucket.get("second", b -> b.range("bytes=8388000-8389999")).asByteArray(),
                Arrays.copyOfRange(second, 8_388_000, 8_390_000));

        bucket.delete("second");
        await().atMost(ChildProcess.PATIENCE).until(() -> storedBytes() == 0);
    }

    @Test
    void onlyWhatIsWrittenInClearWhileItIsOnIsShared() throws IOException {
        byte[] bytes = Content.random(3, MIB);
        bucket.put("before", bytes);
        assertThat(set(false).get("storedBytes").isNull()).isTrue();
        set(true);
        admin().call("bucket/verified", Map.of("bucket", bucket.name(), "verified", true));
        assertThat(bucket.put("put", bytes).eTag()).isEqualTo(Content.etag(bytes));
        bucket.copy("put", "copy", _ -> {});
        bucket.copy("before", "before", b -> b.metadataDirective("REPLACE"));
        TestUpload upload = bucket.startUpload("part");
        upload.complete(upload.copy(1, "put", _ -> {}));
        assertThat(storedBytes()).isEqualTo(MIB);

        bucket.put("secret", bytes, b -> b.serverSideEncryption("AES256"));
        bucket.copy("put", "secret copy", b -> b.serverSideEncryption("AES256"));
        TestUpload secret = bucket.startUpload("secret part", b -> b.serverSideEncryption("AES256"));
        secret.complete(secret.put(1, bytes));
        assertThat(storedBytes()).isEqualTo(4 * MIB);

        assertThat(set(false).get("dedup").asBoolean()).isFalse();
        bucket.put("after", bytes);
        bucket.copy("put", "later copy", _ -> {});
        assertThat(storedBytes()).isEqualTo(6 * MIB);
        assertThat(bucket.keys()).hasSize(9).allSatisfy(key -> bucket.assertHolds(key, bytes));
    }

    @Test
    void aCallThatLacksItsSwitchOrItsBucketIsRefused() throws IOException {
        assertThat(admin().request("bucket/dedup", Map.of("bucket", bucket.name()))
                        .signed()
                        .send()
                        .expect(400)
                        .text())
                .contains("must be true or false");
        admin().request("bucket/dedup", Map.of("bucket", "no-such-bucket", "dedup", true))
                .signed()
                .send()
                .expect(404);
    }

    private JsonNode set(boolean on) throws IOException {
        return admin().call("bucket/dedup", Map.of("bucket", bucket.name(), "dedup", on));
    }

    private JsonNode show() throws IOException {
        return admin().call("bucket/show", Map.of("bucket", bucket.name()));
    }

    private long storedBytes() throws IOException {
        return show().get("storedBytes").asLong();
    }

    private Admin admin() {
        return new Admin(endpoint, server.admin());
    }
}
