package io.octavo.s3tests.api;

import static io.octavo.s3tests.harness.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.s3tests.harness.Endpoint;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.harness.TestUpload;
import io.octavo.s3tests.wire.Admin;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.core.ResponseBytes;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.BucketVersioningStatus;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;
import software.amazon.awssdk.services.s3.model.ObjectLockEnabled;
import software.amazon.awssdk.services.s3.model.ObjectLockLegalHoldStatus;
import software.amazon.awssdk.services.s3.model.ObjectLockMode;
import software.amazon.awssdk.services.s3.model.ObjectLockRetentionMode;
import software.amazon.awssdk.services.s3.model.S3Error;

/** Everything here is tried as root, unless it says otherwise. */
@SuppressWarnings("unchecked") // The SDK's builders take their list items as generic varargs.
class ObjectLockTest extends SharedServerTest {
    private static final byte[] BYTES = {1, 2, 3};
    private static final Instant LATER = Instant.parse("2200-01-01T00:00:00Z");

    private TestBucket vault;

    @BeforeEach
    void createVault() {
        vault = new TestBucket(s3, bucket.name() + "-vault");
        s3.createBucket(b -> b.bucket(vault.name()).objectLockEnabledForBucket(true));
    }

    @Test
    void nothingRemovesOrLoosensAVersionUnderCompliance() {
        String version = vault.put(
                        "key",
                        BYTES,
                        b -> b.objectLockMode(ObjectLockMode.COMPLIANCE).objectLockRetainUntilDate(LATER))
                .versionId();

        assertLocked(() -> remove(s3, version, true));
        assertLocked(() -> retain(version, ObjectLockRetentionMode.COMPLIANCE, LATER.minusSeconds(1), true));
        assertLocked(() -> retain(version, ObjectLockRetentionMode.GOVERNANCE, LATER, true));
        assertLocked(() -> retain(version, null, null, true));
        assertThat(s3.deleteObjects(b -> b.bucket(vault.name())
                                .bypassGovernanceRetention(true)
                                .delete(d -> d.objects(o -> o.key("key").versionId(version))))
                        .errors())
                .map(S3Error::code)
                .containsExactly("AccessDenied");
        assertRefused(
                409,
                "InvalidBucketState",
                () -> s3.putBucketVersioning(b -> b.bucket(vault.name())
                        .versioningConfiguration(c -> c.status(BucketVersioningStatus.SUSPENDED))));
        vault.put("key", new byte[0]);
        vault.delete("key");
        assertRefused(409, "BucketNotEmpty", () -> s3.deleteBucket(b -> b.bucket(vault.name())));

        retain(version, ObjectLockRetentionMode.COMPLIANCE, LATER.plusSeconds(1), false);
        ResponseBytes<GetObjectResponse> read = vault.get("key", b -> b.versionId(version));
        assertThat(read.asByteArray()).isEqualTo(BYTES);
        assertThat(read.response().objectLockRetainUntilDate()).isEqualTo(LATER.plusSeconds(1));
    }

    @Test
    void governanceYieldsOnlyToACallerThatAsksAndMayAndAHoldToNone() throws IOException {
        String version = vault.put("key", BYTES).versionId();
        retain(version, ObjectLockRetentionMode.GOVERNANCE, LATER, false);
        Endpoint user =
                new Admin(endpoint, server.admin()).newUser("'Effect':'Allow','Action':'s3:Delete*','Resource':'*'");

        assertLocked(() -> remove(s3, version, false));
        try (S3Client client = user.syncClient().build()) {
            assertLocked(() -> remove(client, version, true));
        }
        hold(ObjectLockLegalHoldStatus.ON);
        assertLocked(() -> remove(s3, version, true));
        hold(ObjectLockLegalHoldStatus.OFF);
        remove(s3, version, true);
        vault.assertLacks("key");
    }

    @Test
    void theDefaultRetentionReachesEveryWayToWrite() {
        s3.putObjectLockConfiguration(b -> b.bucket(vault.name())
                .objectLockConfiguration(c -> c.objectLockEnabled(ObjectLockEnabled.ENABLED)
                        .rule(r -> r.defaultRetention(
                                d -> d.mode(ObjectLockRetentionMode.GOVERNANCE).days(2)))));

        vault.put("put", BYTES);
        vault.copy("put", "copied", _ -> {});
        TestUpload upload = vault.startUpload("joined");
        upload.complete(upload.put(1, BYTES));

        for (String key : List.of("put", "copied", "joined")) {
            HeadObjectResponse head = vault.head(key);
            assertThat(head.objectLockMode()).isEqualTo(ObjectLockMode.GOVERNANCE);
            assertThat(Duration.between(head.lastModified(), head.objectLockRetainUntilDate())
                            .toSeconds())
                    .isEqualTo(2 * 86_400);
        }
    }

    @Test
    void aLockIsNeverAcceptedWhereItWouldNotHold() {
        bucket.put("key", BYTES);

        assertRefused(
                400,
                "InvalidRequest",
                () -> bucket.put("key", BYTES, b -> b.objectLockLegalHoldStatus(ObjectLockLegalHoldStatus.ON)));
        assertRefused(
                400,
                "InvalidRequest",
                () -> s3.putObjectLegalHold(
                        b -> b.bucket(bucket.name()).key("key").legalHold(h -> h.status("ON"))));
        assertRefused(
                409,
                "InvalidBucketState",
                () -> s3.putObjectLockConfiguration(b -> b.bucket(bucket.name())
                        .objectLockConfiguration(c -> c.objectLockEnabled(ObjectLockEnabled.ENABLED))));
        assertRefused(
                409,
                "BucketAlreadyExists",
                () -> s3.createBucket(b -> b.bucket(bucket.name()).objectLockEnabledForBucket(true)));
        assertRefused(
                400,
                "InvalidArgument",
                () -> vault.put("key", BYTES, b -> b.objectLockMode(ObjectLockMode.COMPLIANCE)));
        assertRefused(
                400,
                "InvalidArgument",
                () -> vault.put(
                        "key",
                        BYTES,
                        b -> b.objectLockMode(ObjectLockMode.COMPLIANCE).objectLockRetainUntilDate(Instant.EPOCH)));
    }

    private void retain(String version, ObjectLockRetentionMode mode, Instant until, boolean bypass) {
        s3.putObjectRetention(b -> b.bucket(vault.name())
                .key("key")
                .versionId(version)
                .bypassGovernanceRetention(bypass)
                .retention(r -> r.mode(mode).retainUntilDate(until)));
    }

    private void hold(ObjectLockLegalHoldStatus status) {
        s3.putObjectLegalHold(b -> b.bucket(vault.name()).key("key").legalHold(h -> h.status(status)));
    }

    private void remove(S3Client client, String version, boolean bypass) {
        client.deleteObject(
                b -> b.bucket(vault.name()).key("key").versionId(version).bypassGovernanceRetention(bypass));
    }

    private static void assertLocked(ThrowingCallable call) {
        assertThatThrownBy(call)
                .hasMessageContaining("protected by object lock")
                .hasMessageContaining("403");
    }
}
