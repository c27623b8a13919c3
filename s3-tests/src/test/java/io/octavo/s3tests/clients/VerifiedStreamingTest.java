package io.octavo.s3tests.clients;

import static io.octavo.s3tests.harness.Content.KIB;
import static io.octavo.s3tests.harness.Content.MIB;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.octavo.s3tests.harness.ChildProcess;
import io.octavo.s3tests.harness.Command;
import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.TestUpload;
import io.octavo.s3tests.wire.Admin;
import io.octavo.s3tests.wire.RawRequest;
import io.octavo.s3tests.wire.RawResponse;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import software.amazon.awssdk.core.SdkResponse;
import software.amazon.awssdk.services.s3.presigner.S3Presigner;

/** Holds the server's hashes to those of b3sum, and downloads against them. */
class VerifiedStreamingTest extends SharedServerTest {
    private static final String HASH = "x-octavo-blake3";

    @TempDir
    Path folder;

    @Test
    void everyWayToWriteGivesTheHashOfB3sum() throws IOException {
        setVerified(true);
        for (int size : Content.THRESHOLD_SIZES) {
            byte[] bytes = Content.random(size, size);
            String expected = b3sum(bytes);

            assertThat(hashIn(bucket.put("key", bytes))).isEqualTo(expected);
            assertThat(hashIn(bucket.copy("key", "copy", _ -> {}))).isEqualTo(expected);
            assertThat(hashIn(bucket.head("copy"))).isEqualTo(expected);
        }
        byte[] first = Content.random(1, Content.UPLOAD_PART + 7);
        assertThat(hashIn(bucket.put("first", first))).isEqualTo(b3sum(first));
        TestUpload upload = bucket.startUpload("parts");

        assertThat(hashIn(upload.complete(upload.copy(1, "first", _ -> {}), upload.put(2, new byte[99]))))
                .isEqualTo("pending");
        assertThat(awaitHash("parts")).isEqualTo(b3sum(Content.concat(first, new byte[99])));
    }

    @Test
    void getFetchesAnOldVersionOnceTheBucketHasBeenSwitchedOn() throws IOException {
        byte[] bytes = Content.random(2, 6 * MIB + 3);
        s3.putBucketVersioning(b -> b.bucket(bucket.name()).versioningConfiguration(v -> v.status("Enabled")));
        String version = bucket.put("größe/file 1", bytes).versionId();
        assertThat(hashIn(bucket.put("größe/file 1", new byte[5]))).isNull();

        assertThat(server.octavo("bucket", "set", bucket.name(), "--verified", "on")
                        .output())
                .contains("It is verified");
        get(endpoint.uri() + bucket.path("größe/file 1") + "?versionId=" + version, b3sum(bytes))
                .variable("AWS_ACCESS_KEY_ID", endpoint.key().accessKeyId())
                .variable("AWS_SECRET_ACCESS_KEY", endpoint.key().secretAccessKey())
                .run()
                .output();

        Content.assertSameBytes(Files.readAllBytes(folder.resolve("file 1")), bytes);
    }

    @Test
    void getStreamsAPresignedUrlAndRefusesAnotherObject() throws IOException {
        setVerified(true);
        String text = "a line of text\n".repeat(9000);
        String hash = hashIn(bucket.put("key", text.getBytes(UTF_8)));
        Object url;
        try (S3Presigner presigner = endpoint.presigner().build()) {
            url = presigner
                    .presignGetObject(p -> p.signatureDuration(Duration.ofHours(1))
                            .getObjectRequest(b -> b.bucket(bucket.name()).key("key")))
                    .url();
        }

        assertThat(get(url, hash).arguments("-o", "-").run().output()).isEqualTo(text);

        bucket.put("key", text.replace('x', 's').getBytes(UTF_8));
        assertThat(get(url, hash).run().refusal(1)).contains("does not match the hash");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aRangeComesWithTheParentsAboveItsGroups() throws IOException {
        setVerified(true);
        byte[] bytes = Content.random(3, 64 * KIB);
        bucket.put("key", bytes);

        RawResponse proof =
                bao("key").header("Range", "bytes=20000-20099").signed().send().expect(200);

        assertThat(proof.header("x-octavo-proven-range")).isEqualTo("bytes 16384-32767/65536");
        assertThat(ByteBuffer.wrap(proof.body()).order(ByteOrder.LITTLE_ENDIAN).getLong())
                .isEqualTo(bytes.length);
        Content.assertSameBytes(
                Arrays.copyOfRange(proof.body(), 8 + 2 * 64, proof.body().length),
                Arrays.copyOfRange(bytes, 16 * KIB, 32 * KIB));
        bao("key").header("Range", "bytes=70000-").signed().send().expectError(416, "InvalidRange");
        bao("key").send().expectError(403, "AccessDenied");
        bucket.put("empty", new byte[0]);
        assertThat(bao("empty").signed().send().expect(200).body()).isEqualTo(new byte[8]);
    }

    @Test
    void anEncryptedObjectHasNoHashAndNeitherHasOneOfAnotherBucket() throws IOException {
        byte[] bytes = Content.random(4, 40 * KIB);
        setVerified(true);
        assertThat(hashIn(bucket.put("secret", bytes, b -> b.serverSideEncryption("AES256"))))
                .isNull();
        assertThat(hashIn(bucket.copy("secret", "plain", _ -> {}))).isEqualTo(b3sum(bytes));
        assertThat(hashIn(bucket.copy("plain", "secret", b -> b.serverSideEncryption("AES256"))))
                .isNull();
        assertThat(bao("secret").signed().send().expectError(409, "NoHash").text())
                .contains("encrypted");

        setVerified(false);
        assertThat(hashIn(bucket.copy("plain", "later", _ -> {}))).isNull();
        assertThat(bao("later").signed().send().expectError(409, "NoHash").text())
                .contains("--verified on");
        bao("plain").signed().send().expect(200);
    }

    private void setVerified(boolean on) throws IOException {
        assertThat(new Admin(endpoint, server.admin())
                        .call("bucket/verified", Map.of("bucket", bucket.name(), "verified", on))
                        .get("verified")
                        .asBoolean())
                .isEqualTo(on);
    }

    private RawRequest bao(String key) {
        return new RawRequest(endpoint, "GET", bucket.path(key) + "?bao");
    }

    private Command get(Object url, String hash) throws IOException {
        return Command.octavo(folder).arguments("get", url, "--hash", hash);
    }

    private String awaitHash(String key) {
        return await().pollInterval(Duration.ofMillis(50))
                .atMost(ChildProcess.PATIENCE)
                .until(() -> hashIn(bucket.head(key)), hash -> !hash.equals("pending"));
    }

    private static String hashIn(SdkResponse response) {
        return response.sdkHttpResponse().firstMatchingHeader(HASH).orElse(null);
    }

    private String b3sum(byte[] bytes) throws IOException {
        Path file = Files.write(folder.resolve("input"), bytes);
        return new Command(folder, Programs.installed("b3sum").getFirst())
                .arguments("--no-names", file)
                .run()
                .output()
                .strip();
    }
}
