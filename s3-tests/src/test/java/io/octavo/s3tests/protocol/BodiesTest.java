package io.octavo.s3tests.protocol;

import static io.octavo.s3tests.harness.Content.KIB;
import static io.octavo.s3tests.harness.Content.MIB;
import static io.octavo.s3tests.harness.Content.assertSameBytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Endpoint;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.Transport;
import io.octavo.s3tests.wire.AwsChunked;
import io.octavo.s3tests.wire.RawConnection;
import io.octavo.s3tests.wire.RawRequest;
import io.octavo.s3tests.wire.RawResponse;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@EnumSource(Transport.class)
class BodiesTest extends SharedServerTest {
    private static final byte[] BYTES = Content.random(1, 100_000);

    BodiesTest(Transport transport) {
        super(transport);
    }

    @ParameterizedTest
    @EnumSource
    void everyChunkedFormIsDecoded(AwsChunked form) throws IOException {
        for (byte[] payload : List.of(new byte[0], BYTES)) {
            RawRequest request = put();
            request.body(form.encode(request, payload, 8 * KIB)).send().expect(200);

            bucket.assertHolds("key", payload);
            assertThat(bucket.head("key").contentEncoding()).isNull();
        }
    }

    @ParameterizedTest
    @EnumSource
    void aWholeFileMayBeOneChunkWithoutAContentLength(AwsChunked form) throws IOException {
        byte[] payload = Content.random(2, 9 * MIB);
        RawRequest request =
                put().header("transfer-encoding", "chunked").header("content-encoding", "aws-chunked,gzip");

        request.body(form.encode(request, payload, payload.length)).send().expect(200);

        assertSameBytes(get().send().expect(200).body(), payload);
        assertThat(bucket.head("key").contentEncoding()).isEqualTo("gzip");
    }

    @ParameterizedTest
    @ValueSource(strings = {"application/x-www-form-urlencoded", "multipart/form-data; boundary=x", "text/plain"})
    void aBodyIsNeverParsedOrCompressed(String type) throws IOException {
        put().header("content-type", type).body(BYTES).signed().send().expect(200);

        RawResponse answer = get().header("accept-encoding", "gzip").send().expect(200);

        assertSameBytes(answer.body(), BYTES);
        assertThat(answer.headers()).containsEntry("content-type", type).doesNotContainKey("content-encoding");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 100_000})
    void anAuthorizedUploadIsToldToContinue(int size) throws IOException {
        byte[] payload = Content.random(3, size);
        RawRequest request =
                put().header("expect", "100-continue").body(payload).signed();

        try (RawConnection connection = new RawConnection(endpoint)) {
            connection.sendHead(request);
            connection.receive(request).expect(100);
            connection.sendBody(request);
            connection.receive(request).expect(200);
            assertSameBytes(connection.exchange(get()).body(), payload);
        }
    }

    @Test
    void anUploadThatCannotSucceedIsRefusedBeforeItsBody() throws IOException {
        Endpoint wrongKey = endpoint.withKey(endpoint.key().accessKeyId(), "wrong");

        answerToHead(new RawRequest(wrongKey, "PUT", bucket.path("key")), 10).expectError(403, "SignatureDoesNotMatch");
        answerToHead(new RawRequest(endpoint, "PUT", "/no-such-bucket/key"), 10).expectError(404, "NoSuchBucket");
        answerToHead(put(), 5L * 1024 * MIB + 1).expectError(400, "EntityTooLarge");
    }

    @Test
    void aConnectionServesTheNextRequestAfterAnErrorAndAHead() throws IOException {
        bucket.put("key", BYTES);

        try (RawConnection connection = new RawConnection(endpoint)) {
            connection
                    .exchange(new RawRequest(endpoint, "GET", bucket.path("absent")).signed())
                    .expectError(404, "NoSuchKey");
            connection
                    .exchange(new RawRequest(endpoint, "HEAD", bucket.path("absent")).signed())
                    .expect(404);
            connection
                    .exchange(new RawRequest(endpoint, "HEAD", bucket.path("key")).signed())
                    .expect(200);
            assertSameBytes(connection.exchange(get()).body(), BYTES);
        }
    }

    private RawResponse answerToHead(RawRequest request, long length) throws IOException {
        request.header("expect", "100-continue")
                .header("content-length", length)
                .signedWithoutBody();
        try (RawConnection connection = new RawConnection(endpoint)) {
            connection.sendHead(request);
            return connection.receive(request);
        }
    }

    private RawRequest put() {
        return new RawRequest(endpoint, "PUT", bucket.path("key"));
    }

    private RawRequest get() {
        return new RawRequest(endpoint, "GET", bucket.path("key")).signed();
    }
}
