package io.octavo.s3tests.api;

import static io.octavo.s3tests.harness.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.TestBucket;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.services.s3.model.DeleteMarkerEntry;
import software.amazon.awssdk.services.s3.model.ExpirationStatus;
import software.amazon.awssdk.services.s3.model.LifecycleRule;
import software.amazon.awssdk.services.s3.model.ListObjectVersionsResponse;
import software.amazon.awssdk.services.s3.model.MultipartUpload;
import software.amazon.awssdk.services.s3.model.ObjectLockMode;
import software.amazon.awssdk.services.s3.model.ObjectVersion;

/** The shared server's lifecycle day lasts a second. */
@SuppressWarnings("unchecked") // The SDK's builders take their list items as generic varargs.
class LifecycleTest extends SharedServerTest {
    private static final byte[] BYTES = {1, 2, 3};

    @Test
    void versionsMarkersAndUploadsGoByTheirRulesAndALockedVersionStays() {
        TestBucket vault = new TestBucket(s3, bucket.name() + "-vault");
        s3.createBucket(b -> b.bucket(vault.name()).objectLockEnabledForBucket(true));
        vault.put("tmp/a", BYTES);
        vault.put("tmp/a", BYTES);
        vault.put(
                "tmp/locked",
                BYTES,
                b -> b.objectLockMode(ObjectLockMode.COMPLIANCE)
                        .objectLockRetainUntilDate(Instant.parse("2200-01-01T00:00:00Z")));
        vault.put("tmp/z", BYTES);
        vault.put("work", BYTES);
        vault.startUpload("tmp/abandoned").put(1, BYTES);
        vault.startUpload("work");

        setRules(
                vault,
                rule("tmp")
                        .filter(f -> f.prefix("tmp/"))
                        .expiration(e -> e.days(1))
                        .noncurrentVersionExpiration(e -> e.noncurrentDays(1))
                        .abortIncompleteMultipartUpload(a -> a.daysAfterInitiation(1))
                        .build());

        await().atMost(Duration.ofMinutes(1)).untilAsserted(() -> {
            ListObjectVersionsResponse all = s3.listObjectVersions(b -> b.bucket(vault.name()));
            assertThat(all.versions()).map(ObjectVersion::key).containsExactly("tmp/locked", "work");
            assertThat(all.deleteMarkers()).map(DeleteMarkerEntry::key).containsExactly("tmp/locked");
            assertThat(s3.listMultipartUploads(b -> b.bucket(vault.name())).uploads())
                    .map(MultipartUpload::key)
                    .containsExactly("work");
        });
    }

    @Test
    void rulesComeBackAsTheyWereSetAndObjectsSayWhenTheyExpire() {
        LifecycleRule[] rules = {
            rule("by age")
                    .filter(f -> f.and(all -> all.prefix("logs/")
                            .tags(t -> t.key("k").value("v"))
                            .objectSizeGreaterThan(1L)
                            .objectSizeLessThan(9L)))
                    .expiration(e -> e.days(10_000))
                    .build(),
            rule("date")
                    .filter(f -> f.tag(t -> t.key("a").value("")))
                    .expiration(e -> e.date(Instant.parse("2200-01-01T00:00:00Z")))
                    .build(),
            rule("off")
                    .status(ExpirationStatus.DISABLED)
                    .filter(_ -> {})
                    .expiration(e -> e.expiredObjectDeleteMarker(true))
                    .noncurrentVersionExpiration(e -> e.noncurrentDays(3).newerNoncurrentVersions(2))
                    .build()
        };
        setRules(bucket, rules);

        assertThat(s3.getBucketLifecycleConfiguration(b -> b.bucket(bucket.name()))
                        .rules())
                .containsExactly(rules);
        assertThat(bucket.put("logs/a", BYTES, b -> b.tagging("k=v")).expiration())
                .endsWith("00:00:00 GMT\", rule-id=\"by%20age\"");
        assertThat(bucket.put("logs/b", BYTES).expiration()).isNull();
        bucket.put("dated", BYTES, b -> b.tagging("a"));
        assertThat(bucket.head("dated").expiration())
                .isEqualTo("expiry-date=\"Wed, 01 Jan 2200 00:00:00 GMT\", rule-id=\"date\"");

        s3.deleteBucketLifecycle(b -> b.bucket(bucket.name()));
        assertThat(bucket.head("dated").expiration()).isNull();
        assertRefused(
                404,
                "NoSuchLifecycleConfiguration",
                () -> s3.getBucketLifecycleConfiguration(b -> b.bucket(bucket.name())));
    }

    @Test
    void aDateThatNoClientCouldReadIsNotAnnounced() {
        setRules(
                bucket,
                rule("never")
                        .filter(f -> f.prefix(""))
                        .expiration(e -> e.days(Integer.MAX_VALUE))
                        .abortIncompleteMultipartUpload(a -> a.daysAfterInitiation(Integer.MAX_VALUE))
                        .build());

        assertThat(bucket.put("key", BYTES).expiration()).isNull();
        assertThat(s3.createMultipartUpload(b -> b.bucket(bucket.name()).key("key"))
                        .sdkHttpResponse()
                        .headers())
                .doesNotContainKeys("x-amz-abort-date", "x-amz-abort-rule-id");
    }

    private static LifecycleRule.Builder rule(String id) {
        return LifecycleRule.builder().id(id).status(ExpirationStatus.ENABLED);
    }

    private void setRules(TestBucket target, LifecycleRule... rules) {
        s3.putBucketLifecycleConfiguration(b -> b.bucket(target.name()).lifecycleConfiguration(c -> c.rules(rules)));
    }
}
