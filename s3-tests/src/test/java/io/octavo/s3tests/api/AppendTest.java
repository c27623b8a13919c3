package io.octavo.s3tests.api;

import static io.octavo.s3tests.harness.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.harness.TestLog;
import io.octavo.s3tests.harness.TestUpload;
import io.octavo.s3tests.wire.RawRequest;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;
import software.amazon.awssdk.services.s3.model.PutObjectRequest;
import software.amazon.awssdk.services.s3.model.S3Exception;

@SuppressWarnings("unchecked") // The SDK's builders take their list items as generic varargs.
class AppendTest extends SharedServerTest {
    private static final String OFFSET = "x-amz-write-offset-bytes";
    private static final int[] LENGTHS = {1, 300, 300, 16 * Content.KIB + 1, 7, 300 * Content.KIB, 40};

    private final TestLog log = new TestLog("log");

    @Test
    void anObjectGrowsAndKeepsItsMetadataAndItsCrc() {
        String etag = log.append(
                        bucket,
                        10,
                        b -> b.metadata(Map.of("host", "a"))
                                .contentType("text/plain")
                                .tagging("k=v"))
                .eTag();
        assertThat(etag).isEqualTo(Content.etag(log.bytes()));

        for (int length : LENGTHS) {
            String before = etag;
            etag = log.append(bucket, length, b -> b.ifMatch(before)).eTag();
            bucket.assertHolds("log", log.bytes());
        }

        HeadObjectResponse head = bucket.head("log");
        assertThat(head.eTag()).isEqualTo(etag).endsWith("-8\"");
        assertThat(head.metadata()).isEqualTo(Map.of("host", "a"));
        assertThat(head.contentType()).isEqualTo("text/plain");
        assertThat(head.tagCount()).isOne();
        assertThat(head.checksumCRC32()).isEqualTo(Content.base64(Content.crc32(log.bytes())));
        assertThat(s3.listObjectsV2(b -> b.bucket(bucket.name()))
                        .contents()
                        .getFirst()
                        .size())
                .isEqualTo(log.size());
    }

    @ParameterizedTest
    @EnumSource(names = {"PLAIN", "S3", "CUSTOMER"})
    void rangesAndCopiesCrossAppendsAndACopyGrowsByItself(EncryptionTest.Kind kind) {
        for (int length : LENGTHS) {
            log.append(bucket, length, b -> b.overrideConfiguration(kind::write));
        }
        bucket.copy(
                "log",
                "copy",
                b -> b.overrideConfiguration(o -> {
                    kind.write(o);
                    kind.copyFrom(o);
                }));
        TestLog copy = new TestLog("copy", log.bytes());
        copy.append(bucket, 5, b -> b.overrideConfiguration(kind::read));
        log.append(bucket, 9, b -> b.overrideConfiguration(kind::read));

        Content.assertSameBytes(
                bucket.get("copy", b -> b.overrideConfiguration(kind::read)).asByteArray(), copy.bytes());
        for (int from : List.of(0, 1, 500, 17_000)) {
            Content.assertSameBytes(
                    bucket.get("log", b -> b.range("bytes=" + from + "-").overrideConfiguration(kind::read))
                            .asByteArray(),
                    Arrays.copyOfRange(log.bytes(), from, (int) log.size()));
        }
    }

    @Test
    void aMultipartObjectGrowsAsOnePart() {
        byte[] first = Content.random(1, Content.UPLOAD_PART);
        TestUpload upload = bucket.startUpload("parts");
        upload.complete(upload.put(1, first), upload.put(2, new byte[9]));
        TestLog parts = new TestLog("parts", Content.concat(first, new byte[9]));

        assertThat(parts.append(bucket, 100).eTag()).endsWith("-3\"");

        Content.assertSameBytes(bucket.get("parts", b -> b.partNumber(1)).asByteArray(), parts.bytes());
    }

    @Test
    void aCrcGoesOnThoughAnAppendBringsNoneAndOtherChecksumsEnd() {
        log.append(bucket, 10);
        try (S3Client plain = endpoint.syncClient()
                .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
                .build()) {
            log.append(new TestBucket(plain, bucket.name()), 10);
        }
        assertThat(bucket.head("log").checksumCRC32()).isEqualTo(Content.base64(Content.crc32(log.bytes())));

        TestLog sha = new TestLog("sha");
        sha.append(bucket, 10, b -> b.checksumAlgorithm("SHA256"));
        sha.append(bucket, 10, b -> b.checksumAlgorithm("SHA256"));
        assertThat(bucket.head("sha").checksumSHA256()).isNull();
        bucket.assertHolds("sha", sha.bytes());
    }

    @Test
    void aRefusedAppendChangesNothing() throws IOException {
        assertAppendRefused(404, "NoSuchKey", b -> b.writeOffsetBytes(1L));
        assertAppendRefused(404, "NoSuchKey", b -> b.ifMatch("*"));
        assertRefused(400, "InvalidRequest", () -> log.append(bucket, 0));
        bucket.assertLacks("log");
        String etag = log.append(bucket, 10).eTag();

        for (long offset : List.of(0L, 9L, 11L)) {
            assertAppendRefused(400, "InvalidWriteOffset", b -> b.writeOffsetBytes(offset));
        }
        assertAppendRefused(400, "InvalidArgument", b -> b.writeOffsetBytes(-1L));
        assertAppendRefused(412, "PreconditionFailed", b -> b.ifMatch("other"));
        assertAppendRefused(412, "PreconditionFailed", b -> b.ifNoneMatch("*"));
        assertAppendRefused(400, "InvalidRequest", b -> b.metadata(Map.of("new", "value")));
        assertAppendRefused(400, "InvalidRequest", b -> b.tagging("new=value"));
        assertAppendRefused(400, "InvalidRequest", b -> b.acl("public-read"));
        assertAppendRefused(400, "InvalidRequest", b -> b.checksumAlgorithm("SHA1"));
        assertAppendRefused(400, "BadDigest", b -> b.checksumCRC32("AAAAAA=="));
        assertAppendRefused(400, "EncryptionTypeMismatch", b -> b.serverSideEncryption("AES256"));
        assertRefused(400, "InvalidRequest", () -> log.append(bucket, 0));
        assertRefused(
                400,
                "InvalidArgument",
                () -> bucket.copy("log", "copy", b -> b.overrideConfiguration(o -> o.putHeader(OFFSET, "0"))));
        new RawRequest(endpoint, "PUT", bucket.path("log"))
                .header(OFFSET, "3")
                .send()
                .expectError(403, "AccessDenied");
        s3.putBucketVersioning(b -> b.bucket(bucket.name()).versioningConfiguration(v -> v.status("Enabled")));
        assertAppendRefused(400, "InvalidRequest", _ -> {});

        assertThat(bucket.head("log").eTag()).isEqualTo(etag);
        bucket.assertHolds("log", log.bytes());
    }

    @Test
    void anAppendIsEncryptedAsItsObjectIsOrNotAtAll() {
        log.append(bucket, 10);
        TestLog secret = new TestLog("secret");
        secret.append(bucket, 10, b -> b.overrideConfiguration(EncryptionTest.Kind.CUSTOMER::write));
        TestLog kms = new TestLog("kms");
        kms.append(bucket, 10, b -> b.serverSideEncryption("aws:kms"));
        s3.putBucketEncryption(b -> b.bucket(bucket.name())
                .serverSideEncryptionConfiguration(
                        c -> c.rules(r -> r.applyServerSideEncryptionByDefault(d -> d.sseAlgorithm("AES256")))));

        assertAppendRefused(400, "EncryptionTypeMismatch", _ -> {});
        assertRefused(400, "EncryptionTypeMismatch", () -> secret.append(bucket, 1));
        assertRefused(
                400, "EncryptionTypeMismatch", () -> kms.append(bucket, 1, b -> b.serverSideEncryption("AES256")));
        assertThat(kms.append(bucket, 1).serverSideEncryptionAsString()).isEqualTo("aws:kms");
        bucket.assertHolds("kms", kms.bytes());
    }

    @Test
    void ofRacersForOneOffsetOneWins() {
        try (var threads = Executors.newVirtualThreadPerTaskExecutor()) {
            for (long offset = 0; offset < 12; offset += 4) {
                long at = offset;
                List<CompletableFuture<String>> racers = IntStream.range(0, 8)
                        .mapToObj(racer -> CompletableFuture.supplyAsync(() -> race(at, racer), threads))
                        .toList();
                List<String> outcomes =
                        racers.stream().map(CompletableFuture::join).toList();

                assertThat(outcomes).containsOnlyOnce("won").containsOnly("won", "InvalidWriteOffset");
                assertThat(bucket.get("log"))
                        .hasSize((int) at + 4)
                        .endsWith(Content.random(outcomes.indexOf("won"), 4));
            }
        }
    }

    private String race(long offset, int racer) {
        try {
            bucket.put("log", Content.random(racer, 4), b -> b.writeOffsetBytes(offset));
            return "won";
        } catch (S3Exception refusal) {
            return refusal.awsErrorDetails().errorCode();
        }
    }

    private void assertAppendRefused(int status, String code, Consumer<PutObjectRequest.Builder> options) {
        assertRefused(status, code, () -> log.append(bucket, 5, options));
    }
}
