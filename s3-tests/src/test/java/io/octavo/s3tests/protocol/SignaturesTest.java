package io.octavo.s3tests.protocol;

import static io.octavo.s3tests.harness.Content.assertSameBytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.wire.RawRequest;
import io.octavo.s3tests.wire.RawResponse;
import io.octavo.s3tests.wire.SigV2;
import io.octavo.s3tests.wire.SigV4;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SignaturesTest extends SharedServerTest {
    private static final byte[] BYTES = Content.random(1, 30_000);

    @BeforeEach
    void putObject() {
        bucket.put("key", BYTES);
    }

    @Test
    void thePathAndTheHeadersAreVerifiedAsTheyWereSent() throws IOException {
        new RawRequest(endpoint, "PUT", bucket.path("a//../%2E/b%20c"))
                .header("x-amz-meta-gaps", "a   b")
                .body(BYTES)
                .signed()
                .send()
                .expect(200);

        bucket.assertHolds("a//.././b c", BYTES);
    }

    @Test
    void aMismatchShowsTheCanonicalRequestButNotTheSecret() throws IOException {
        RawResponse answer = get().header("x-amz-meta-note", "signed")
                .signed()
                .header("x-amz-meta-note", "<changed>")
                .send();

        assertThat(answer.expectError(403, "SignatureDoesNotMatch").text())
                .contains("<CanonicalRequest>", "x-amz-meta-note:&lt;changed")
                .doesNotContain(endpoint.key().secretAccessKey());
    }

    @Test
    void strangersAreRefused() throws IOException {
        get().send().expectError(403, "AccessDenied");
        new RawRequest(endpoint.withKey("NOBODY", "secret"), "GET", bucket.path("key"))
                .signed()
                .send()
                .expectError(403, "InvalidAccessKeyId");
    }

    @Test
    void anAmazonHeaderAddedAfterSigningIsRefused() throws IOException {
        new RawRequest(endpoint, "PUT", bucket.path("new"))
                .body(BYTES)
                .signed()
                .header("x-amz-meta-added", "1")
                .send()
                .expectError(403, "AccessDenied");

        bucket.assertLacks("new");
    }

    @ParameterizedTest
    @CsvSource({"-20, 403", "-10, 200", "10, 200", "20, 403"})
    void clocksMayDifferByFifteenMinutes(int minutes, int status) throws IOException {
        RawRequest request = get();
        new SigV4(endpoint.key(), Instant.now().plus(Duration.ofMinutes(minutes))).sign(request, "UNSIGNED-PAYLOAD");

        request.send().expect(status);
    }

    @Test
    void aPresignedUrlLastsAsLongAsItSaysAndAtMostSevenDays() throws IOException {
        SigV4 yesterday = new SigV4(endpoint.key(), Instant.now().minus(Duration.ofDays(1)));

        yesterday
                .presign(endpoint, "GET", bucket.path("key"), Duration.ofDays(7))
                .send()
                .expect(200);
        yesterday
                .presign(endpoint, "GET", bucket.path("key"), Duration.ofHours(23))
                .send()
                .expectError(403, "AccessDenied");
        yesterday
                .presign(endpoint, "GET", bucket.path("key"), Duration.ofDays(8))
                .send()
                .expectError(400, "AuthorizationQueryParametersError");
    }

    @Test
    void presignedParametersApplyAsHeadersExceptTheChecksumOfAnEmptyBody() throws IOException {
        String target = bucket.path("new")
                + "?x-amz-checksum-crc32=AAAAAA%3D%3D&x-amz-meta-from=query&x-amz-sdk-checksum-algorithm=CRC32";

        new SigV4(endpoint.key())
                .presign(endpoint, "PUT", target, Duration.ofMinutes(10))
                .body(BYTES)
                .send()
                .expect(200);

        bucket.assertHolds("new", BYTES);
        assertThat(bucket.head("new").metadata()).isEqualTo(Map.of("from", "query"));
    }

    @Test
    void version2SignsHeaders() throws IOException {
        SigV2 signer = new SigV2(endpoint.key());

        signer.sign(new RawRequest(endpoint, "PUT", bucket.path("v%202"))
                        .header("content-type", "a/b")
                        .header("x-amz-meta-m", "1")
                        .body(BYTES))
                .send()
                .expect(200);
        signer.sign(new RawRequest(endpoint, "GET", bucket.path("?location")))
                .send()
                .expect(200);
        signer.sign(get()).header("x-amz-meta-added", "1").send().expectError(403, "SignatureDoesNotMatch");

        bucket.assertHolds("v 2", BYTES);
    }

    @Test
    void version2SignsUrlsThatExpire() throws IOException {
        SigV2 signer = new SigV2(endpoint.key());

        assertSameBytes(
                signer.presign(
                                endpoint,
                                "GET",
                                bucket.path("key"),
                                Instant.now().plusSeconds(600))
                        .send()
                        .expect(200)
                        .body(),
                BYTES);
        signer.presign(endpoint, "GET", bucket.path("key"), Instant.now().minusSeconds(60))
                .send()
                .expectError(403, "AccessDenied");
    }

    private RawRequest get() {
        return new RawRequest(endpoint, "GET", bucket.path("key"));
    }
}
