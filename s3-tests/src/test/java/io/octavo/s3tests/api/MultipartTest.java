package io.octavo.s3tests.api;

import static io.octavo.s3tests.harness.Content.assertSameBytes;
import static io.octavo.s3tests.harness.Refusals.assertRefused;
import static io.octavo.s3tests.harness.Refusals.assertStatus;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.TestUpload;
import io.octavo.s3tests.wire.RawConnection;
import io.octavo.s3tests.wire.RawRequest;
import java.io.IOException;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.core.ResponseBytes;
import software.amazon.awssdk.services.s3.model.CommonPrefix;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;
import software.amazon.awssdk.services.s3.model.MultipartUpload;
import software.amazon.awssdk.services.s3.model.NoSuchUploadException;

class MultipartTest extends SharedServerTest {
    private static final byte[] FIRST = Content.random(1, Content.UPLOAD_PART);
    private static final byte[] LAST = Content.random(2, 1000);
    private static final byte[] WHOLE = Content.concat(FIRST, LAST);

    @Test
    void theNamedPartsBecomeTheObjectInTheOrderOfTheirNumbers() {
        TestUpload upload = bucket.startUpload("key", b -> b.contentType("a/b").metadata(Map.of("m", "1")));
        upload.put(10_000, new byte[5]);
        CompletedPart last = upload.put(10_000, LAST);
        upload.put(7, new byte[7]);
        CompletedPart first = upload.put(3, FIRST);
        bucket.assertLacks("key");

        String etag = upload.complete(first, last).eTag();

        byte[] md5s = Content.concat(Content.digest("MD5", FIRST), Content.digest("MD5", LAST));
        assertThat(etag)
                .isEqualTo('"' + Content.md5Hex(md5s) + "-2\"")
                .isEqualTo(bucket.head("key").eTag());
        assertThat(bucket.head("key").metadata()).isEqualTo(Map.of("m", "1"));
        assertThat(bucket.head("key").contentType()).isEqualTo("a/b");
        bucket.assertHolds("key", WHOLE);
    }

    @Test
    void aFinishedObjectCanBeReadPartByPart() {
        TestUpload upload = bucket.startUpload("key");
        upload.complete(upload.put(1, FIRST), upload.put(2, LAST));

        ResponseBytes<GetObjectResponse> second = bucket.get("key", b -> b.partNumber(2));

        assertSameBytes(second.asByteArray(), LAST);
        assertThat(second.response().partsCount()).isEqualTo(2);
    }

    @Test
    void aBadListOfPartsIsRefusedAndTheUploadStaysOpen() {
        TestUpload upload = bucket.startUpload("key");
        CompletedPart first = upload.put(1, FIRST);
        CompletedPart second = upload.put(2, LAST);
        CompletedPart third = upload.put(3, LAST);

        assertRefused(400, "InvalidPartOrder", () -> upload.complete(second, first));
        assertRefused(400, "EntityTooSmall", () -> upload.complete(second, third));
        assertRefused(400, "InvalidPart", () -> upload.complete(first, second.copy(b -> b.partNumber(4))));
        assertRefused(400, "InvalidPart", () -> upload.complete(first.copy(b -> b.eTag(second.eTag()))));
        assertRefused(400, "InvalidArgument", () -> upload.put(10_001, LAST));

        upload.complete(first, second);
        bucket.assertHolds("key", WHOLE);
    }

    @Test
    void completeCanBeRetriedAndALatePartChangesNothing() {
        TestUpload upload = bucket.startUpload("key");
        CompletedPart[] parts = {upload.put(1, FIRST), upload.put(2, LAST)};
        String etag = upload.complete(parts).eTag();

        assertRefused(404, "NoSuchUpload", () -> upload.put(2, new byte[9]));
        assertThat(upload.complete(parts).eTag()).isEqualTo(etag);

        bucket.assertHolds("key", WHOLE);
    }

    @Test
    void aPartThatIsStillArrivingWhenTheUploadCompletesChangesNothing() throws IOException {
        TestUpload upload = bucket.startUpload("key");
        CompletedPart only = upload.put(1, LAST);
        String target = bucket.path("key") + "?partNumber=1&uploadId=" + URLEncoder.encode(upload.id(), UTF_8);
        RawRequest late = new RawRequest(endpoint, "PUT", target)
                .header("expect", "100-continue")
                .body(new byte[50_000])
                .signed();

        try (RawConnection connection = new RawConnection(endpoint)) {
            connection.sendHead(late);
            connection.receive(late).expect(100);
            upload.complete(only);
            connection.sendBody(late);
            connection.receive(late).expectError(404, "NoSuchUpload");
        }
        bucket.assertHolds("key", LAST);
    }

    @Test
    void aRetriedCompleteDoesNotUndoALaterWrite() {
        TestUpload upload = bucket.startUpload("key");
        CompletedPart only = upload.put(1, LAST);
        upload.complete(only);
        bucket.put("key", new byte[3]);

        Throwable refusal = catchThrowable(() -> upload.complete(only));

        assertThat(refusal)
                .satisfiesAnyOf(
                        e -> assertThat(e).isNull(), e -> assertThat(e).isInstanceOf(NoSuchUploadException.class));
        bucket.assertHolds("key", new byte[3]);
    }

    @Test
    void anAbortedUploadIsGoneAndThePreviousObjectIsWhole() {
        bucket.put("key", LAST);
        TestUpload upload = bucket.startUpload("key");
        CompletedPart part = upload.put(1, FIRST);

        upload.abort();

        assertRefused(404, "NoSuchUpload", () -> upload.complete(part));
        assertThat(s3.listMultipartUploads(b -> b.bucket(bucket.name())).uploads())
                .isEmpty();
        bucket.assertHolds("key", LAST);
    }

    @Test
    void partsAreCopiedFromWholeObjectsAndFromRanges() {
        bucket.put("source", WHOLE);
        TestUpload upload = bucket.startUpload("key");
        CompletedPart whole = upload.copy(1, "source", _ -> {});
        CompletedPart range = upload.copy(2, "source", b -> b.copySourceRange("bytes=4194000-4195000"));
        assertStatus(412, () -> upload.copy(3, "source", b -> b.copySourceIfMatch("\"other\"")));
        bucket.delete("source");

        upload.complete(whole, range);

        byte[] slice = Arrays.copyOfRange(WHOLE, 4_194_000, 4_195_001);
        assertThat(range.eTag()).isEqualTo(Content.etag(slice));
        bucket.assertHolds("key", Content.concat(WHOLE, slice));
    }

    @Test
    void uploadsAndTheirPartsAreListedInPages() {
        List<TestUpload> uploads = Stream.of("a", "b/1", "b/1", "b/2", "c")
                .map(bucket::startUpload)
                .toList();
        TestUpload first = uploads.getFirst();
        IntStream.of(300, 2, 10).forEach(number -> first.put(number, new byte[number]));

        assertThat(s3.listMultipartUploadsPaginator(b -> b.bucket(bucket.name()).maxUploads(2))
                        .uploads())
                .extracting(MultipartUpload::uploadId)
                .containsExactlyInAnyOrderElementsOf(
                        uploads.stream().map(TestUpload::id).toList());
        assertThat(s3.listMultipartUploads(b -> b.bucket(bucket.name()).delimiter("/"))
                        .commonPrefixes())
                .extracting(CommonPrefix::prefix)
                .containsExactly("b/");
        assertThat(s3.listPartsPaginator(b -> b.bucket(bucket.name())
                                .key("a")
                                .uploadId(first.id())
                                .maxParts(2))
                        .parts())
                .extracting(part -> part.partNumber() + ":" + part.size())
                .containsExactly("2:2", "10:10", "300:300");
    }
}
