package io.octavo.s3tests.api;

import static io.octavo.s3tests.harness.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.harness.TestUpload;
import io.octavo.s3tests.wire.RawRequest;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import software.amazon.awssdk.services.s3.model.CompletedPart;

/** Headers that mean something on one operation, sent with another that could not heed them. */
class LateHeadersTest extends SharedServerTest {
    private static final byte[] BYTES = {1, 2, 3};

    @ParameterizedTest
    @CsvSource({
        "x-amz-server-side-encryption, AES256",
        "x-amz-server-side-encryption, aws:kms",
        "x-amz-object-lock-legal-hold, ON",
        "x-amz-tagging, a=b",
        "x-amz-acl, public-read"
    })
    void theStepsOfAnUploadMayOnlyRepeatWhatBeganIt(String name, String value) {
        TestBucket vault = new TestBucket(s3, bucket.name() + "-vault");
        s3.createBucket(b -> b.bucket(vault.name()).objectLockEnabledForBucket(true));
        TestUpload plain = vault.startUpload("plain");
        List<CompletedPart> parts = List.of(plain.put(1, BYTES));

        assertRefused(
                400,
                "InvalidArgument",
                () -> plain.put(1, BYTES, b -> b.overrideConfiguration(c -> c.putHeader(name, value))));
        assertRefused(
                400,
                "InvalidArgument",
                () -> plain.complete(parts, b -> b.overrideConfiguration(c -> c.putHeader(name, value))));

        TestUpload begun = vault.startUpload("begun", b -> b.overrideConfiguration(c -> c.putHeader(name, value)));
        String etag = begun.put(1, BYTES, b -> b.overrideConfiguration(c -> c.putHeader(name, value)))
                .eTag();
        begun.complete(
                List.of(CompletedPart.builder().partNumber(1).eTag(etag).build()),
                b -> b.overrideConfiguration(c -> c.putHeader(name, value)));
        assertThat(vault.keys()).containsExactly("begun");
    }

    @Test
    void aWholeCopyTakesNoRangeAndAnAclNoLock() throws IOException {
        bucket.put("key", BYTES);

        assertRefused(
                400,
                "InvalidArgument",
                () -> bucket.copy(
                        "key",
                        "copy",
                        b -> b.overrideConfiguration(c -> c.putHeader("x-amz-copy-source-range", "bytes=0-1"))));
        new RawRequest(endpoint, "PUT", bucket.path("key") + "?acl")
                .header("x-amz-acl", "private")
                .header("x-amz-object-lock-legal-hold", "ON")
                .signed()
                .send()
                .expectError(400, "InvalidArgument");
        bucket.assertLacks("copy");
    }
}
