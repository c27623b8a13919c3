package io.octavo.s3tests.access;

import static io.octavo.s3tests.harness.Refusals.assertRefused;

import io.octavo.s3tests.harness.Endpoint;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.wire.Admin;
import java.io.IOException;
import java.time.Instant;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import software.amazon.awssdk.services.s3.S3Client;

/** A request that sets or reads more than its operation's own action covers needs the action for that too. */
class FurtherPermissionsTest extends SharedServerTest {
    private static final byte[] BYTES = {1, 2, 3};
    private static final Instant LATER = Instant.parse("2200-01-01T00:00:00Z");

    @Test
    void aRetentionOnAWrite() throws IOException {
        TestBucket vault = vault();

        assertNeeds(
                "s3:PutObjectRetention",
                vault,
                as -> as.put("put", BYTES, b -> b.objectLockMode("GOVERNANCE").objectLockRetainUntilDate(LATER)));
        assertNeeds(
                "s3:PutObjectRetention",
                vault,
                as -> as.startUpload(
                        "upload", b -> b.objectLockMode("GOVERNANCE").objectLockRetainUntilDate(LATER)));
    }

    @Test
    void aLegalHoldOnAWrite() throws IOException {
        TestBucket vault = vault();

        assertNeeds("s3:PutObjectLegalHold", vault, as -> as.put("put", BYTES, b -> b.objectLockLegalHoldStatus("ON")));
        assertNeeds(
                "s3:PutObjectLegalHold", vault, as -> as.copy("put", "copy", b -> b.objectLockLegalHoldStatus("ON")));
    }

    @Test
    void tagsThatComeAlongWithACopy() throws IOException {
        bucket.put("tagged", BYTES, b -> b.tagging("a=b"));

        assertNeeds("s3:GetObjectTagging", bucket, as -> as.copy("tagged", "copy", _ -> {}));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "s3:PutBucketOwnershipControls",
                "s3:PutBucketObjectLockConfiguration",
                "s3:PutBucketVersioning",
                "s3:PutBucketAcl"
            })
    void theSettingsOfANewBucket(String action) throws IOException {
        assertNeeds(
                action,
                bucket,
                as -> as.s3()
                        .createBucket(b -> b.bucket(as.name() + "-new")
                                .objectOwnership("BucketOwnerPreferred")
                                .objectLockEnabledForBucket(true)
                                .acl("public-read")));
    }

    private TestBucket vault() {
        s3.createBucket(b -> b.bucket(bucket.name() + "-vault").objectLockEnabledForBucket(true));
        return new TestBucket(s3, bucket.name() + "-vault");
    }

    /** The request is refused to a user who may do all but the action, and served once it may do that too. */
    private void assertNeeds(String action, TestBucket target, Consumer<TestBucket> request) throws IOException {
        Admin admin = new Admin(endpoint, server.admin());
        Endpoint user = admin.newUser("'Effect':'Allow','NotAction':'" + action + "','Resource':'*'");
        try (S3Client client = user.syncClient().build()) {
            TestBucket asUser = new TestBucket(client, target.name());
            assertRefused(403, "AccessDenied", () -> request.accept(asUser));
            admin.attach(user, "'Effect':'Allow','Action':'s3:*','Resource':'*'");
            request.accept(asUser);
        }
    }
}
