package io.octavo.s3tests.migration;

import static io.octavo.s3tests.harness.Refusals.assertRefused;
import static io.octavo.s3tests.harness.Refusals.assertStatus;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.octavo.s3tests.harness.ChildProcess;
import io.octavo.s3tests.harness.Command;
import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.Store;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.harness.TestUpload;
import io.octavo.s3tests.wire.Admin;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import software.amazon.awssdk.services.s3.model.ChecksumAlgorithm;
import software.amazon.awssdk.services.s3.model.ObjectIdentifier;
import software.amazon.awssdk.services.s3.model.ServerSideEncryption;

/** The shared server is the one that is being retired. */
class MigrationTest extends SharedServerTest {
    private static final String ODD_KEY = "odd/../a b+c%2F&é\uD83D\uDE00//";

    @Test
    void aMigrationUnderLiveWritesAndThroughACrashEndsEqualToTheModelAndItsCloneOutlivesIt(@TempDir Path root)
            throws IOException {
        OldBucket old = new OldBucket(server, bucket);
        List<String> quietKeys = putQuietObjects(old, 1000);

        Store store = Store.create(root, 4);
        LiveClients clients;
        try (Server first = store.start()) {
            TestBucket target = TestBucket.create(first.endpoint().clientWithoutRetries(), "moved");
            String answer = Command.octavo(root)
                    .arguments(
                            "bucket",
                            "set",
                            "moved",
                            "--template",
                            old.url,
                            "--admin-address",
                            first.admin().getAuthority())
                    .variable("OCTAVO_ACCESS_KEY", Store.ROOT_KEY.accessKeyId())
                    .variable("OCTAVO_SECRET_KEY", Store.ROOT_KEY.secretAccessKey())
                    .variable("OCTAVO_TEMPLATE_ACCESS_KEY", old.key.accessKeyId())
                    .variable("OCTAVO_TEMPLATE_SECRET_KEY", old.key.secretAccessKey())
                    .run()
                    .output();
            assertThat(answer).contains("in front of " + old.url).doesNotContain(old.key.accessKeyId());
            assertThat(target.keys()).containsExactlyInAnyOrderElementsOf(old.model.keySet());
            assertRefused(503, "ServiceUnavailable", () -> target.get("late/untouched"));
            clients = new LiveClients(target, old.model, old.busyKeys);
            JsonNode stuck = awaitReport(first, report -> report.get("failed").asInt() > 0);
            assertThat(stuck.toString()).contains("late/", "AccessDenied").doesNotContain(old.key.accessKeyId());
            clients.awaitMore(30);
            first.kill();
            assertThat(first.log()).doesNotContain(old.key.accessKeyId());
        }
        assertNoFileHolds(root, old.key.secretAccessKey());
        old.withhold(false);
        try (Server second = store.start()) {
            TestBucket target = new TestBucket(second.s3(), "moved");
            clients.moveTo(target);
            clients.awaitMore(30);
            assertThat(second.octavo("bucket", "wait", "moved").output()).contains("The old server can go.");
            clients.stop();
            old.close();
            old.assertIsIn(target);
            assertThat(target.head("secret").serverSideEncryption()).isEqualTo(ServerSideEncryption.AES256);

            assertThat(second.octavo("bucket", "clone", "moved", "cloned").output())
                    .contains("cloned was cloned from moved");
            second.s3()
                    .deleteObjects(b -> b.bucket("moved")
                            .delete(all -> all.objects(old.model.keySet().stream()
                                    .map(key ->
                                            ObjectIdentifier.builder().key(key).build())
                                    .toList())));
            second.s3().deleteBucket(b -> b.bucket("moved"));
            TestBucket clone = new TestBucket(second.s3(), "cloned");
            old.assertIsIn(clone);
            quietKeys.forEach(key -> assertSameObject(clone, key));
        }
    }

    /** A quota of nothing keeps every object on the template. */
    @Test
    void whatHasNotBeenCopiedIsServedAsIfItHad() throws IOException {
        OldBucket old = new OldBucket(server, bucket);
        List<String> quietKeys = putQuietObjects(old, 3 * Content.MIB);
        Admin admin = new Admin(endpoint, server.admin());
        TestBucket front = TestBucket.create(endpoint.clientWithoutRetries(), "front-" + UUID.randomUUID());
        admin.call("bucket/quota", Map.of("bucket", front.name(), "bytes", 0));
        admin.call("bucket/template", old.asTemplateOf(front.name()));

        quietKeys.forEach(key -> assertSameObject(front, key));
        front.assertHolds("secret", old.model.get("secret"));
        byte[] large = old.model.get("parts");
        assertThat(front.get("parts", b -> b.range("bytes=6000000-6000009")).asByteArray())
                .isEqualTo(Arrays.copyOfRange(large, 6_000_000, 6_000_010));
        Content.assertSameBytes(
                front.get("parts", b -> b.partNumber(2)).asByteArray(),
                Arrays.copyOfRange(large, Content.UPLOAD_PART + 1, large.length));
        assertThat(s3.listObjectsV2(b -> b.bucket(front.name()).delimiter("/")).commonPrefixes())
                .isEqualTo(s3.listObjectsV2(b -> b.bucket(bucket.name()).delimiter("/"))
                        .commonPrefixes());
        front.assertLacks("never");
        assertStatus(412, () -> front.put("described", new byte[0], b -> b.ifNoneMatch("*")));
        assertRefused(409, "BucketNotEmpty", () -> s3.deleteBucket(b -> b.bucket(front.name())));
        TestBucket other = TestBucket.create(s3, "other-" + UUID.randomUUID());
        s3.copyObject(b -> b.sourceBucket(front.name())
                .sourceKey("parts")
                .destinationBucket(other.name())
                .destinationKey("copy"));
        other.assertHolds("copy", large);
        admin.request("bucket/clone", Map.of("source", front.name(), "bucket", "no-clone"))
                .signed()
                .send()
                .expect(409);

        old.close();
        assertRefused(503, "ServiceUnavailable", () -> front.get("never"));
        assertStatus(503, () -> front.head("described"));
        assertStatus(503, front::keys);
        admin.call("bucket/cancel", Map.of("bucket", front.name()));
        front.assertLacks("described");

        old.withhold(false);
        Map<String, Object> again = new HashMap<>(old.asTemplateOf(front.name()));
        assertThat(admin.request("bucket/template", again)
                        .signed()
                        .send()
                        .expect(409)
                        .text())
                .contains("--template-again");
        again.put("again", true);
        admin.call("bucket/template", again);
        front.assertHolds("secret", old.model.get("secret"));
        admin.call("bucket/cancel", Map.of("bucket", front.name()));
    }

    @Test
    void aTemplateThatCannotWorkIsRefusedAndOnlyRootSetsOne() throws IOException {
        Admin admin = new Admin(endpoint, server.admin());
        String locked = "locked-" + UUID.randomUUID();
        s3.createBucket(b -> b.bucket(locked).objectLockEnabledForBucket(true));
        Map<String, String> reasons = Map.of(
                endpoint.uri() + "/" + bucket.name(),
                "its own template",
                endpoint.uri() + "/no-such-bucket",
                "NoSuchBucket",
                endpoint.uri().toString(),
                "cannot be read",
                endpoint.uri() + "/" + locked,
                "object lock",
                endpoint.uri() + "/b?x=hush",
                "no query",
                "http://user:hush@" + endpoint.uri().getAuthority() + "/b",
                "password",
                "old/bucket",
                "must start with http");
        for (Map.Entry<String, String> wrong : reasons.entrySet()) {
            Map<String, String> fields = Map.of(
                    "bucket",
                    bucket.name(),
                    "url",
                    wrong.getKey(),
                    "accessKey",
                    endpoint.key().accessKeyId(),
                    "secretKey",
                    endpoint.key().secretAccessKey());
            assertThat(admin.request("bucket/template", fields).signed().send().text())
                    .contains(wrong.getValue())
                    .doesNotContain("hush");
        }
        new Admin(admin.newUser(), server.admin())
                .request("bucket/template", Map.of("bucket", bucket.name(), "url", endpoint.uri() + "/b"))
                .signed()
                .send()
                .expect(403);

        admin.request("bucket/migration", Map.of("bucket", bucket.name()))
                .signed()
                .send()
                .expect(404);
        assertThat(s3.listMultipartUploads(b -> b.bucket(bucket.name())).uploads())
                .isEmpty();
    }

    private List<String> putQuietObjects(OldBucket old, int lastPartBytes) {
        old.put(ODD_KEY, new byte[0]);
        old.model.put("described", Content.random(1, 100_000));
        bucket.put(
                "described",
                old.model.get("described"),
                b -> b.contentType("text/plain")
                        .contentEncoding("gzip")
                        .cacheControl("max-age=5")
                        .metadata(Map.of("colour", "deep red"))
                        .tagging("a=1&b=x%20y")
                        .checksumAlgorithm(ChecksumAlgorithm.SHA256));
        old.model.put("secret", Content.random(2, 70_000));
        bucket.put("secret", old.model.get("secret"), b -> b.serverSideEncryption(ServerSideEncryption.AES256));
        byte[] first = Content.random(3, Content.UPLOAD_PART + 1);
        byte[] second = Content.random(4, lastPartBytes);
        TestUpload upload = bucket.startUpload("parts");
        upload.complete(upload.put(1, first), upload.put(2, second));
        old.model.put("parts", Content.concat(first, second));
        return List.of(ODD_KEY, "described", "secret", "parts");
    }

    private void assertSameObject(TestBucket target, String key) {
        assertThat(Descriptions.of(target, key)).isEqualTo(Descriptions.of(bucket, key));
        assertThat(partsCount(target, key)).isEqualTo(partsCount(bucket, key));
    }

    private static Integer partsCount(TestBucket in, String key) {
        return in.s3()
                .headObject(b -> b.bucket(in.name()).key(key).partNumber(1))
                .partsCount();
    }

    static JsonNode awaitReport(Server server, Predicate<JsonNode> test) {
        Admin admin = new Admin(server.endpoint(), server.admin());
        return Awaitility.await()
                .pollInterval(Duration.ofMillis(50))
                .atMost(ChildProcess.PATIENCE)
                .ignoreExceptions()
                .until(() -> admin.call("bucket/migration", Map.of("bucket", "moved")), test);
    }

    private static void assertNoFileHolds(Path folder, String secret) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                try (InputStream in = Files.newInputStream(file)) {
                    assertThat(new String(in.readNBytes(16 * Content.MIB), StandardCharsets.ISO_8859_1)
                                    .contains(secret))
                            .as("a secret in %s", file)
                            .isFalse();
                }
            }
        }
    }
}
