package io.octavo.s3tests.api;

import static io.octavo.s3tests.harness.Refusals.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Folders;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.Store;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.harness.TestUpload;
import io.octavo.s3tests.wire.Admin;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import software.amazon.awssdk.awscore.AwsRequestOverrideConfiguration;
import software.amazon.awssdk.core.ResponseBytes;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;
import software.amazon.awssdk.services.s3.model.PutObjectResponse;
import software.amazon.awssdk.services.s3.model.S3Object;
import software.amazon.awssdk.services.s3.model.ServerSideEncryption;

@SuppressWarnings("unchecked") // The SDK's builders take their list items as generic varargs.
class EncryptionTest extends SharedServerTest {
    private static final String KMS_KEY = "key-" + UUID.randomUUID();
    private static final String CUSTOMER_KEY = Content.base64(Content.random(1, 32));
    private static final String CUSTOMER_MD5 = Content.base64(Content.digest("MD5", Content.random(1, 32)));
    private static final int FRAME = 64 * Content.KIB;

    enum Kind {
        PLAIN(Map.of()),
        S3(Map.of("", "AES256")),
        KMS(Map.of("", "aws:kms", "-aws-kms-key-id", KMS_KEY)),
        CUSTOMER(Map.of(
                "-customer-algorithm", "AES256", "-customer-key", CUSTOMER_KEY, "-customer-key-MD5", CUSTOMER_MD5));

        @SuppressWarnings("ImmutableEnumChecker") // Map.of is immutable.
        private final Map<String, String> headers;

        Kind(Map<String, String> headers) {
            this.headers = headers;
        }

        void write(AwsRequestOverrideConfiguration.Builder request) {
            headers.forEach((suffix, value) -> request.putHeader("x-amz-server-side-encryption" + suffix, value));
        }

        void read(AwsRequestOverrideConfiguration.Builder request) {
            (this == CUSTOMER ? this : PLAIN).write(request);
        }

        void copyFrom(AwsRequestOverrideConfiguration.Builder request) {
            (this == CUSTOMER ? this : PLAIN)
                    .headers.forEach((suffix, value) ->
                            request.putHeader("x-amz-copy-source-server-side-encryption" + suffix, value));
        }
    }

    @BeforeEach
    void addKey() throws IOException {
        assertThat(new Admin(endpoint, server.admin())
                        .request("kms/add", Map.of("name", KMS_KEY))
                        .signed()
                        .send()
                        .status())
                .isIn(200, 409);
    }

    @ParameterizedTest
    @EnumSource(names = "PLAIN", mode = EnumSource.Mode.EXCLUDE)
    void objectsOfEverySizeAndTheirRangesComeBack(Kind kind) {
        for (int size : new int[] {0, 1, 16 * Content.KIB, FRAME, FRAME + 1, 4 * Content.MIB + 1}) {
            byte[] bytes = Content.random(size, size);

            PutObjectResponse put = bucket.put("key", bytes, b -> b.overrideConfiguration(kind::write));

            assertThat(put.eTag().equals(Content.etag(bytes))).isEqualTo(kind != Kind.CUSTOMER);
            assertThat(s3.listObjectsV2(b -> b.bucket(bucket.name())).contents())
                    .map(S3Object::size)
                    .containsExactly((long) size);
            assertHolds(kind, "key", bytes, size / 2, size - 1);
        }
    }

    @ParameterizedTest
    @EnumSource
    void anUploadOfSentAndCopiedPartsIsCopiedToEveryKind(Kind kind) {
        byte[] first = Content.random(1, Content.UPLOAD_PART + 7);
        byte[] source = Content.random(2, 3 * FRAME);
        bucket.put("source", source, b -> b.overrideConfiguration(Kind.CUSTOMER::write));
        TestUpload upload = bucket.startUpload("joined", b -> b.overrideConfiguration(kind::write));
        upload.put(2, source, b -> b.overrideConfiguration(kind::read));
        String etag =
                upload.put(2, first, b -> b.overrideConfiguration(kind::read)).eTag();
        CompletedPart copied = upload.copy(
                5,
                "source",
                b -> b.copySourceRange("bytes=9-" + 2 * FRAME).overrideConfiguration(c -> {
                    kind.read(c);
                    Kind.CUSTOMER.copyFrom(c);
                }));
        upload.complete(CompletedPart.builder().partNumber(2).eTag(etag).build(), copied);
        byte[] joined = Content.concat(first, Arrays.copyOfRange(source, 9, 2 * FRAME + 1));

        assertThat(bucket.get("joined", b -> b.partNumber(2).overrideConfiguration(kind::read))
                        .asByteArray())
                .isEqualTo(Arrays.copyOfRange(joined, first.length, joined.length));
        for (Kind target : Kind.values()) {
            bucket.copy(
                    "joined",
                    target.name(),
                    b -> b.overrideConfiguration(c -> {
                        kind.copyFrom(c);
                        target.write(c);
                    }));
        }
        bucket.delete("joined");
        for (Kind target : Kind.values()) {
            assertHolds(target, target.name(), joined, first.length - 3, first.length + FRAME);
        }
    }

    @Test
    void aCustomersObjectNeedsThatKeyAndNoOtherObjectTakesOne() throws IOException {
        byte[] other = Content.random(2, 32);
        bucket.put("sealed", other, b -> b.overrideConfiguration(Kind.CUSTOMER::write));
        bucket.put("plain", other);

        assertRefused(400, "InvalidRequest", () -> bucket.get("sealed"));
        assertRefused(400, "InvalidRequest", () -> bucket.copy("sealed", "copy", _ -> {}));
        assertRefused(
                400,
                "InvalidRequest",
                () -> bucket.get(
                        "sealed",
                        b -> b.sseCustomerAlgorithm("AES256")
                                .sseCustomerKey(Content.base64(other))
                                .sseCustomerKeyMD5(Content.base64(Content.digest("MD5", other)))));
        assertRefused(
                400, "InvalidRequest", () -> bucket.get("plain", b -> b.overrideConfiguration(Kind.CUSTOMER::read)));
        assertRefused(
                400,
                "InvalidRequest",
                () -> bucket.startUpload("key", b -> b.overrideConfiguration(Kind.CUSTOMER::write))
                        .put(1, other));
        assertThat(server.log()).doesNotContain(CUSTOMER_KEY);
    }

    @Test
    void theBucketsDefaultAppliesUnlessAWriteChooses() {
        setDefault(bucket, "arn:aws:kms:us-east-1:123456789012:key/" + KMS_KEY);

        assertThat(bucket.put("key", new byte[1]).ssekmsKeyId()).isEqualTo(KMS_KEY);
        assertThat(bucket.copy("key", "copy", b -> b.serverSideEncryption(ServerSideEncryption.AES256))
                        .serverSideEncryption())
                .isEqualTo(ServerSideEncryption.AES256);
        assertRefused(400, "KMS.NotFoundException", () -> setDefault(bucket, "absent"));
        s3.deleteBucketEncryption(b -> b.bucket(bucket.name()));
        assertThat(bucket.put("later", new byte[1]).serverSideEncryption()).isNull();
        assertHolds(Kind.KMS, "key", new byte[1], 0, 0);
    }

    @Test
    void noDiskHoldsThePlainBytesAndTheKeysOutliveTheStateFolder(@TempDir Path folder) throws IOException {
        Store store = Store.create(folder, 1);
        Map<String, byte[]> objects = Map.of(
                "small",
                "hidden text ".repeat(10).getBytes(UTF_8),
                "large",
                "hidden text ".repeat(20_000).getBytes(UTF_8));
        try (Server own = store.start()) {
            own.octavo("kms", "add", "backups").output();
            assertThat(own.octavo("kms", "add", "backups").refusal(1)).contains("stays as it is");
            TestBucket sealed = TestBucket.create(own.s3(), "sealed");
            sealed.put("control", "visible text".getBytes(UTF_8));
            setDefault(sealed, "backups");
            objects.forEach(sealed::put);
        }
        StringBuilder stored = new StringBuilder();
        for (Path file : Folders.files(store.disk(0))) {
            stored.append(Files.readString(file, StandardCharsets.ISO_8859_1));
        }
        assertThat(List.of(stored.indexOf("visible text") >= 0, stored.indexOf("hidden text") >= 0))
                .containsExactly(true, false);

        store.lose();
        try (Server own = store.start()) {
            objects.forEach(new TestBucket(own.s3(), "sealed")::assertHolds);
        }
    }

    private void assertHolds(Kind kind, String key, byte[] bytes, int first, int last) {
        ResponseBytes<GetObjectResponse> whole = bucket.get(key, b -> b.overrideConfiguration(kind::read));
        Content.assertSameBytes(whole.asByteArrayUnsafe(), bytes);
        assertThat(whole.response())
                .extracting(
                        GetObjectResponse::serverSideEncryptionAsString,
                        GetObjectResponse::ssekmsKeyId,
                        GetObjectResponse::sseCustomerKeyMD5)
                .containsExactly(
                        kind.headers.get(""),
                        kind.headers.get("-aws-kms-key-id"),
                        kind.headers.get("-customer-key-MD5"));
        if (bytes.length > 0) {
            Content.assertSameBytes(
                    bucket.get(key, b -> b.range("bytes=" + first + "-" + last).overrideConfiguration(kind::read))
                            .asByteArrayUnsafe(),
                    Arrays.copyOfRange(bytes, first, last + 1));
        }
    }

    private static void setDefault(TestBucket target, String keyId) {
        target.s3()
                .putBucketEncryption(b -> b.bucket(target.name())
                        .serverSideEncryptionConfiguration(c -> c.rules(rule -> rule.applyServerSideEncryptionByDefault(
                                d -> d.sseAlgorithm(ServerSideEncryption.AWS_KMS)
                                        .kmsMasterKeyID(keyId)))));
    }
}
