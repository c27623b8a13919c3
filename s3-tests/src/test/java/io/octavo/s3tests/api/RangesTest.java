package io.octavo.s3tests.api;

import static io.octavo.s3tests.harness.Content.MIB;
import static io.octavo.s3tests.harness.Content.assertSameBytes;
import static io.octavo.s3tests.harness.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.TestUpload;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import software.amazon.awssdk.core.ResponseBytes;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;

class RangesTest extends SharedServerTest {
    @ParameterizedTest
    @CsvSource({"0-0, 0, 0", "10-19, 10, 19", "990-, 990, 999", "-10, 990, 999", "-5000, 0, 999", "500-5000, 500, 999"})
    void eachFormOfRangeIsCutToTheObject(String range, int first, int last) {
        byte[] bytes = Content.random(1, 1000);
        bucket.put("key", bytes);

        assertRange(range, bytes, first, last);
    }

    @Test
    void rangesCrossPartsBlobsAndUploadParts() {
        byte[] bytes = Content.random(2, 11 * MIB);
        TestUpload upload = bucket.startUpload("key");
        upload.complete(
                upload.put(1, Arrays.copyOfRange(bytes, 0, 5 * MIB)),
                upload.put(2, Arrays.copyOfRange(bytes, 5 * MIB, bytes.length)));

        for (int edge = MIB; edge < bytes.length; edge += MIB) {
            assertRange((edge - 1) + "-" + edge, bytes, edge - 1, edge);
        }
        SplittableRandom random = new SplittableRandom(2);
        for (int i = 0; i < 10; i++) {
            int first = random.nextInt(bytes.length);
            int last = random.nextInt(first, bytes.length);
            assertRange(first + "-" + last, bytes, first, last);
        }
    }

    @Test
    void aRangePastTheEndIsRefusedAndAnIllFormedOneIgnored() {
        bucket.put("key", new byte[10]);
        bucket.put("empty", new byte[0]);

        assertRefused(416, "InvalidRange", () -> bucket.get("key", b -> b.range("bytes=10-")));
        assertRefused(416, "InvalidRange", () -> bucket.get("empty", b -> b.range("bytes=0-")));
        assertThat(bucket.get("key", b -> b.range("bytes=5-2")).asByteArray()).hasSize(10);
    }

    private void assertRange(String range, byte[] whole, int first, int last) {
        ResponseBytes<GetObjectResponse> read = bucket.get("key", b -> b.range("bytes=" + range));

        assertThat(read.response().sdkHttpResponse().statusCode()).isEqualTo(206);
        assertThat(read.response().contentRange()).isEqualTo("bytes " + first + "-" + last + "/" + whole.length);
        assertSameBytes(read.asByteArray(), Arrays.copyOfRange(whole, first, last + 1));
    }
}
