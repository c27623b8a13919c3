package io.octavo.s3tests.api;

import static io.octavo.s3tests.harness.Content.MIB;
import static io.octavo.s3tests.harness.Content.assertSameBytes;
import static io.octavo.s3tests.harness.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.SharedServerTest;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.services.s3.model.DeleteObjectsResponse;
import software.amazon.awssdk.services.s3.model.DeletedObject;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;
import software.amazon.awssdk.services.s3.model.ObjectIdentifier;

class ObjectsTest extends SharedServerTest {
    private static final byte[] BYTES = Content.random(1, 100_000);

    @Test
    void headersAndUserMetadataComeBackAsTheyWereStored() {
        Map<String, String> metadata = Map.of("colour", "deep  blue", "markup", "<a href=\"x\">&amp;</a>");
        bucket.put(
                "key",
                BYTES,
                b -> b.metadata(metadata)
                        .contentType("text/x-odd; charset=latin1")
                        .cacheControl("max-age=5")
                        .contentDisposition("attachment; filename=\"a b\"")
                        .contentLanguage("fi")
                        .contentEncoding("gzip")
                        .expires(Instant.parse("2040-01-15T03:04:05Z")));

        HeadObjectResponse head = bucket.head("key");

        assertThat(head.metadata()).isEqualTo(metadata);
        assertThat(head.contentType()).isEqualTo("text/x-odd; charset=latin1");
        assertThat(head.cacheControl()).isEqualTo("max-age=5");
        assertThat(head.contentDisposition()).isEqualTo("attachment; filename=\"a b\"");
        assertThat(head.contentLanguage()).isEqualTo("fi");
        assertThat(head.contentEncoding()).isEqualTo("gzip");
        assertThat(head.expiresString()).isEqualTo("Sun, 15 Jan 2040 03:04:05 GMT");
        assertThat(head.acceptRanges()).isEqualTo("bytes");
    }

    @Test
    void anOverwriteReplacesTheBytesAndTheMetadata() {
        bucket.put("key", BYTES, b -> b.metadata(Map.of("old", "yes")));
        bucket.put("key", new byte[3]);

        bucket.assertHolds("key", new byte[3]);
        assertThat(bucket.head("key").metadata()).isEmpty();
    }

    @Test
    void aReadMayOverrideTheHeadersOfItsAnswer() {
        bucket.put("key", BYTES);

        GetObjectResponse response = bucket.get(
                        "key", b -> b.responseContentType("a/b").responseContentDisposition("inline; x=y"))
                .response();

        assertThat(response.contentType()).isEqualTo("a/b");
        assertThat(response.contentDisposition()).isEqualTo("inline; x=y");
    }

    @Test
    void tooMuchMetadataOrTooLongAKeyIsRefused() {
        assertRefused(
                400,
                "MetadataTooLarge",
                () -> bucket.put("key", BYTES, b -> b.metadata(Map.of("m", "x".repeat(2100)))));
        assertRefused(400, "KeyTooLongError", () -> bucket.put("é".repeat(512) + "x", BYTES));
        assertThat(bucket.keys()).isEmpty();
    }

    @Test
    void aDownloadInProgressOutlivesAnOverwriteAndADelete() throws IOException {
        byte[] large = Content.random(2, 40 * MIB);
        bucket.put("key", large);

        try (InputStream download = s3.getObject(b -> b.bucket(bucket.name()).key("key"))) {
            bucket.put("key", BYTES);
            bucket.delete("key");

            assertSameBytes(download.readAllBytes(), large);
        }
        bucket.assertLacks("key");
    }

    @Test
    void aBatchDeleteReportsEveryKeyEvenAnAbsentOne() {
        Stream.of("a & <b>", " spaced ", "kept").forEach(key -> bucket.put(key, BYTES));

        DeleteObjectsResponse response = deleteAll(List.of("a & <b>", " spaced ", "absent"), false);

        assertThat(response.deleted())
                .extracting(DeletedObject::key)
                .containsExactlyInAnyOrder("a & <b>", " spaced ", "absent");
        assertThat(bucket.keys()).containsExactly("kept");
    }

    @Test
    void aBatchDeleteTakesAThousandKeysAndNoMore() {
        bucket.put("0", BYTES);
        List<String> keys =
                IntStream.rangeClosed(0, 1000).mapToObj(Integer::toString).toList();

        assertRefused(400, "MalformedXML", () -> deleteAll(keys, true));
        assertThat(bucket.keys()).containsExactly("0");

        DeleteObjectsResponse quiet = deleteAll(keys.subList(0, 1000), true);
        assertThat(quiet.deleted()).isEmpty();
        assertThat(quiet.errors()).isEmpty();
        assertThat(bucket.keys()).isEmpty();
    }

    private DeleteObjectsResponse deleteAll(List<String> keys, boolean quiet) {
        List<ObjectIdentifier> objects = keys.stream()
                .map(key -> ObjectIdentifier.builder().key(key).build())
                .toList();
        return s3.deleteObjects(
                b -> b.bucket(bucket.name()).delete(d -> d.objects(objects).quiet(quiet)));
    }
}
