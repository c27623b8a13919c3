package io.octavo.s3tests.protocol;

import static io.octavo.s3tests.harness.Content.KIB;
import static io.octavo.s3tests.harness.Content.MIB;
import static io.octavo.s3tests.harness.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.harness.TestBucket;
import io.octavo.s3tests.wire.AwsChunked;
import io.octavo.s3tests.wire.RawConnection;
import io.octavo.s3tests.wire.RawRequest;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import software.amazon.awssdk.services.s3.S3Client;

/** Each upload here goes wrong twice: on a new key, which stays absent, and over an object, which stays whole. */
@ParameterizedClass(name = "{0} bytes")
@ValueSource(ints = {1000, 4 * MIB + 1000})
class FailedUploadsTest extends SharedServerTest {
    private static final byte[] PREVIOUS = Content.random(1, 50_000);
    private static final int CHUNK = 64 * KIB;

    private final byte[] payload;

    FailedUploadsTest(int size) {
        payload = Content.random(2, size);
    }

    @Test
    void aWrongSecret() {
        try (S3Client stranger = endpoint.withKey(endpoint.key().accessKeyId(), "wrong")
                .syncClient()
                .build()) {
            bucket.put("old", PREVIOUS);
            for (String key : List.of("old", "new")) {
                assertRefused(
                        403, "SignatureDoesNotMatch", () -> new TestBucket(stranger, bucket.name()).put(key, payload));
            }
        }
        assertUnchanged();
    }

    @Test
    void aBodyOtherThanTheSignedOne() throws IOException {
        leavesNoTrace(put -> put.body(payload)
                .signed()
                .body(flipped(payload, payload.length - 1))
                .send()
                .expectError(400, "XAmzContentSHA256Mismatch"));
    }

    @Test
    void aWrongContentMd5() throws IOException {
        String md5 = Content.base64(Content.digest("MD5", PREVIOUS));
        leavesNoTrace(put ->
                put.header("content-md5", md5).body(payload).signed().send().expectError(400, "BadDigest"));
    }

    @Test
    void aWrongChecksumInAHeader() throws IOException {
        leavesNoTrace(put -> put.header("x-amz-checksum-crc32", "AAAAAA==")
                .body(payload)
                .signed()
                .send()
                .expectError(400, "BadDigest"));
    }

    @ParameterizedTest
    @EnumSource(names = {"SIGNED_WITH_TRAILER", "UNSIGNED_WITH_TRAILER"})
    void aWrongChecksumInATrailer(AwsChunked form) throws IOException {
        leavesNoTrace(put -> put.body(form.encode(put, payload, CHUNK, Optional.of(new byte[4])))
                .send()
                .expectError(400, "BadDigest"));
    }

    @Test
    void aPromisedTrailerThatIsAbsent() throws IOException {
        leavesNoTrace(put -> put.body(AwsChunked.UNSIGNED_WITH_TRAILER.encode(put, payload, CHUNK, Optional.empty()))
                .send()
                .expectError(400, "MalformedTrailerError"));
    }

    @Test
    void aChunkChangedAfterSigning() throws IOException {
        leavesNoTrace(put -> {
            byte[] body = AwsChunked.SIGNED.encode(put, payload, CHUNK);
            put.body(flipped(body, body.length - 200)).send().expectError(403, "SignatureDoesNotMatch");
        });
    }

    @ParameterizedTest
    @EnumSource
    void chunksThatEndEarly(AwsChunked form) throws IOException {
        leavesNoTrace(put -> {
            byte[] body = form.encode(put, payload, CHUNK);
            put.body(Arrays.copyOf(body, body.length - 500)).send().expectError(400, "IncompleteBody");
        });
    }

    @Test
    void fewerBytesThanDeclared() throws IOException {
        leavesNoTrace(put -> {
            put.header("x-amz-decoded-content-length", payload.length + 1);
            put.body(AwsChunked.SIGNED.encode(put, payload, CHUNK)).send().expectError(400, "IncompleteBody");
        });
    }

    @Test
    void aConnectionThatBreaksBeforeTheLastByte() throws IOException {
        leavesNoTrace(put -> {
            // Unsigned, so that nothing but the length tells the server that the body is short.
            put.header("content-length", payload.length + 1).signedWithoutBody();
            try (RawConnection connection = new RawConnection(endpoint)) {
                connection.sendHead(put);
                connection.send(payload);
                connection.breakOff();
            }
        });
    }

    private interface Attempt {
        void send(RawRequest put) throws IOException;
    }

    private void leavesNoTrace(Attempt attempt) throws IOException {
        bucket.put("old", PREVIOUS);
        attempt.send(new RawRequest(endpoint, "PUT", bucket.path("new")));
        attempt.send(new RawRequest(endpoint, "PUT", bucket.path("old")));
        assertUnchanged();
    }

    private void assertUnchanged() {
        bucket.assertHolds("old", PREVIOUS);
        bucket.assertLacks("new");
        assertThat(bucket.keys()).containsExactly("old");
    }

    private static byte[] flipped(byte[] bytes, int at) {
        byte[] changed = bytes.clone();
        changed[at] ^= 1;
        return changed;
    }
}
