package io.octavo.s3tests.access;

import static io.octavo.s3tests.harness.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Endpoint;
import io.octavo.s3tests.harness.Outcome;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.wire.Admin;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.Bucket;
import software.amazon.awssdk.services.s3.model.ObjectCannedACL;

/** Root's key is in the environment of every command here, as it would be in an operator's shell. */
class UserCommandsTest extends SharedServerTest {
    private static final Pattern KEY = Pattern.compile("Access key +(\\S+)\\nSecret key +(\\S+)");
    private static final byte[] BYTES = {1, 2, 3};

    private final String name = "app-" + UUID.randomUUID();

    @Test
    void aKeyIsLimitedToOneBucketRotatedDisabledAndRemoved() throws IOException {
        TestBucket other = TestBucket.create(s3, bucket.name() + "-other");
        other.put("key", BYTES);
        try (S3Client first = clientOf(user("add", name, "--read-write", bucket.name()));
                S3Client second = clientOf(user("rotate", name, "--keep-old"))) {
            new TestBucket(first, bucket.name()).put("key", BYTES);
            assertThat(second.listBuckets().buckets()).map(Bucket::name).containsExactly(bucket.name());
            assertRefused(403, "AccessDenied", () -> new TestBucket(first, other.name()).get("key"));
            assertRefused(403, "AccessDenied", () -> first.createBucket(b -> b.bucket(bucket.name() + "-own")));
            assertRefused(
                    403,
                    "AccessDenied",
                    () -> first.putObjectAcl(
                            b -> b.bucket(bucket.name()).key("key").acl(ObjectCannedACL.PUBLIC_READ)));

            user("disable", name).output();
            assertThat(user("list").output()).containsPattern(name + " +disabled +yes +OCT\\w+, OCT\\w+\n");
            assertRefused(403, "InvalidAccessKeyId", second::listBuckets);
            user("enable", name).output();
            second.listBuckets();

            try (S3Client third = clientOf(user("rotate", name))) {
                assertRefused(403, "InvalidAccessKeyId", first::listBuckets);
                assertRefused(403, "InvalidAccessKeyId", second::listBuckets);
                third.listBuckets();
                user("remove", name).output();
                assertRefused(403, "InvalidAccessKeyId", third::listBuckets);
            }
        }
        bucket.assertHolds("key", BYTES);
        assertThat(user("add", name).output()).as("a namesake inherits nothing").contains("Id          " + name + "-2");
    }

    @Test
    void aPolicyFromAWindowsEditorIsAttachedAndAMistakenOneIsNot(@TempDir Path folder) throws IOException {
        String policy = Admin.policy(
                "\r\n'Effect':'Allow','Action':'s3:GetObject','Resource':'arn:aws:s3:::*/${aws:username}/*'\r\n");
        Path sound = Files.writeString(folder.resolve("sound.json"), "\uFEFF" + policy, StandardCharsets.UTF_16LE);
        Path mistaken = Files.writeString(folder.resolve("mistaken.json"), policy.replace("GetObject", "GetObjects"));
        bucket.put(name + "/key", BYTES);
        bucket.put("key", BYTES);

        try (S3Client client = clientOf(user("add", name, "--policy", sound))) {
            assertThat(user("attach", name, "--policy", mistaken).refusal(1)).contains("no action \"s3:GetObjects\"");

            new TestBucket(client, bucket.name()).assertHolds(name + "/key", BYTES);
            assertRefused(403, "AccessDenied", () -> new TestBucket(client, bucket.name()).get("key"));
            user("detach", name).output();
            client.createBucket(b -> b.bucket(bucket.name() + "-own"));
        }
        assertThat(user("remove", name).refusal(1)).contains("owns buckets");
    }

    @Test
    void aBucketThatAUserWithAPolicyCreatesIsRoots() throws IOException {
        Admin admin = new Admin(endpoint, server.admin());
        String created = bucket.name() + "-created";
        Endpoint user = admin.newUser(
                "'Effect':'Allow','Action':'s3:ListAllMyBuckets','Resource':'*'",
                "'Effect':'Allow','Action':'s3:CreateBucket','Resource':'arn:aws:s3:::" + created + "'");
        Map<String, String> named = Map.of("name", user.key().accessKeyId());
        try (S3Client client = user.syncClient().build()) {
            TestBucket.create(client, created);
            TestBucket again = TestBucket.create(client, created);
            assertRefused(
                    409,
                    "BucketAlreadyOwnedByYou",
                    () -> client.createBucket(
                            b -> b.bucket(created).createBucketConfiguration(c -> c.locationConstraint("eu-west-1"))));
            assertThat(client.listBuckets().buckets()).map(Bucket::name).containsExactly(created);

            user("detach", user.key().accessKeyId()).output();
            assertRefused(403, "AccessDenied", again::keys);
        }
        admin.call("user/remove", named);
        assertThat(s3.getBucketAcl(b -> b.bucket(created)).owner().id()).isEqualTo("root");
    }

    @Test
    void aUserCannotTakeWhatIsAnothersOrRoots() throws IOException {
        Admin admin = new Admin(endpoint, server.admin());
        Endpoint taken = admin.newUser();
        Map<String, String> rootsKey = Map.of("accessKey", endpoint.key().accessKeyId(), "secretKey", "long-enough");

        admin.request("user/add", Map.of("name", taken.key().accessKeyId()))
                .signed()
                .send()
                .expect(409);
        admin.request("user/add", Map.of("name", name, "key", rootsKey))
                .signed()
                .send()
                .expect(409);
        admin.request("user/add", Map.of("name", name, "id", "root"))
                .signed()
                .send()
                .expect(400);
        admin.request("user/add", Map.of()).signed().send().expect(400);
        admin.request(
                        "user/revoke",
                        Map.of(
                                "name",
                                taken.key().accessKeyId(),
                                "accessKey",
                                endpoint.key().accessKeyId()))
                .signed()
                .send()
                .expect(404);
        new Admin(taken, server.admin())
                .request("user/list", Map.of())
                .signed()
                .send()
                .expect(403);
        assertThat(admin.call("user/list", Map.of()).toString())
                .contains(taken.key().accessKeyId())
                .doesNotContain(name, "secret-of-");
    }

    @Test
    void aQuotaIsSetShownAndLifted() throws IOException {
        assertThat(server.octavo("bucket", "set", bucket.name(), "--quota", "1048576")
                        .output())
                .contains("Its quota is 1.0 MiB");
        bucket.put("full", new byte[Content.MIB]);

        assertRefused(403, "QuotaExceeded", () -> bucket.put("more", BYTES));
        assertRefused(403, "QuotaExceeded", () -> bucket.copy("full", "copy", _ -> {}));
        assertThat(server.octavo("bucket", "set", bucket.name(), "--quota", "none")
                        .output())
                .contains("holds 1.0 MiB", "no quota");
        bucket.put("more", BYTES);
    }

    private Outcome user(Object... arguments) throws IOException {
        return server.octavo(
                Stream.concat(Stream.of("user"), Stream.of(arguments)).toArray());
    }

    private S3Client clientOf(Outcome outcome) {
        Matcher key = KEY.matcher(outcome.output());
        assertThat(key.find()).as(outcome.stdout()).isTrue();
        return endpoint.withKey(key.group(1), key.group(2)).syncClient().build();
    }
}
