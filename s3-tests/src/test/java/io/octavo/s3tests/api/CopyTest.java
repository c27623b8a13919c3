package io.octavo.s3tests.api;

import static io.octavo.s3tests.harness.Content.MIB;
import static io.octavo.s3tests.harness.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.TestBucket;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import software.amazon.awssdk.services.s3.model.CopyObjectResponse;
import software.amazon.awssdk.services.s3.model.MetadataDirective;

class CopyTest extends SharedServerTest {
    private static final byte[] BYTES = Content.random(1, 100_000);

    @ParameterizedTest
    @ValueSource(ints = {0, 100, 9 * MIB})
    void aCopyInAnotherBucketOutlivesItsSource(int size) {
        byte[] bytes = Content.random(size, size);
        String key = "from ?+%&é";
        bucket.put(key, bytes, b -> b.metadata(Map.of("kept", "yes")).contentType("a/b"));
        TestBucket other = TestBucket.create(s3, bucket.name() + "-other");

        CopyObjectResponse copied = bucket.copy(key, "to", b -> b.destinationBucket(other.name()));
        bucket.delete(key);

        assertThat(copied.copyObjectResult().eTag()).isEqualTo(Content.etag(bytes));
        other.assertHolds("to", bytes);
        assertThat(other.head("to").metadata()).isEqualTo(Map.of("kept", "yes"));
        assertThat(other.head("to").contentType()).isEqualTo("a/b");
    }

    @Test
    void aCopyOntoItselfMustReplaceTheMetadata() {
        bucket.put("key", BYTES, b -> b.metadata(Map.of("old", "1")));

        assertRefused(400, "InvalidRequest", () -> bucket.copy("key", "key", _ -> {}));
        bucket.copy(
                "key",
                "key",
                b -> b.metadataDirective(MetadataDirective.REPLACE).metadata(Map.of("new", "2")));

        assertThat(bucket.head("key").metadata()).isEqualTo(Map.of("new", "2"));
        bucket.assertHolds("key", BYTES);
    }

    @Test
    void aCopyNeedsASourceThatMeetsItsConditions() {
        String etag = bucket.put("from", BYTES).eTag();

        assertRefused(404, "NoSuchKey", () -> bucket.copy("absent", "to", _ -> {}));
        assertRefused(
                412, "PreconditionFailed", () -> bucket.copy("from", "to", b -> b.copySourceIfMatch("\"other\"")));
        assertRefused(412, "PreconditionFailed", () -> bucket.copy("from", "to", b -> b.copySourceIfNoneMatch(etag)));
        bucket.assertLacks("to");

        bucket.copy("from", "to", b -> b.copySourceIfMatch(etag));
        bucket.assertHolds("to", BYTES);
    }
}
