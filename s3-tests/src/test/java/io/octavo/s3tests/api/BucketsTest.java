package io.octavo.s3tests.api;

import static io.octavo.s3tests.harness.Refusals.assertRefused;
import static io.octavo.s3tests.harness.Refusals.assertStatus;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.wire.RawRequest;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BucketsTest extends SharedServerTest {
    @Test
    void aNewBucketIsFoundListedAndLocated() {
        assertThat(s3.headBucket(b -> b.bucket(bucket.name())).sdkHttpResponse().statusCode())
                .isEqualTo(200);
        assertThat(s3.listBuckets().buckets())
                .extracting(listed -> listed.name())
                .contains(bucket.name())
                .isSorted();
        assertThat(s3.getBucketLocation(b -> b.bucket(bucket.name())).locationConstraintAsString())
                .isNullOrEmpty();
    }

    @Test
    void bucketsAreListedByPrefixInPages() {
        List<String> names = Stream.of("-a", "-b", "-c")
                .map(suffix -> bucket.name() + suffix)
                .toList();
        names.forEach(name -> TestBucket.create(s3, name));

        assertThat(s3.listBucketsPaginator(b -> b.prefix(bucket.name() + "-").maxBuckets(2)))
                .map(page ->
                        page.buckets().stream().map(listed -> listed.name()).toList())
                .containsExactly(names.subList(0, 2), names.subList(2, 3));
    }

    @Test
    void onlyAnEmptyBucketCanBeDeleted() {
        bucket.put("key", new byte[1]);
        assertRefused(409, "BucketNotEmpty", () -> s3.deleteBucket(b -> b.bucket(bucket.name())));

        bucket.delete("key");
        s3.deleteBucket(b -> b.bucket(bucket.name()));

        assertStatus(404, () -> s3.headBucket(b -> b.bucket(bucket.name())));
        assertRefused(404, "NoSuchBucket", () -> bucket.put("key", new byte[1]));
        assertRefused(404, "NoSuchBucket", () -> bucket.get("key"));
        assertRefused(404, "NoSuchBucket", bucket::keys);
        assertThat(TestBucket.create(s3, bucket.name()).keys()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"ab", "UPPER", "under_score", "-dash", "two..dots", "192.168.1.1"})
    void anIllegalNameIsRefused(String name) throws IOException {
        new RawRequest(endpoint, "PUT", "/" + name)
                .body(new byte[0])
                .signed()
                .send()
                .expectError(400, "InvalidBucketName");
    }
}
