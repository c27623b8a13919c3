package io.octavo.s3tests.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.SharedServerTest;
import io.octavo.s3tests.wire.RawRequest;
import io.octavo.s3tests.wire.RawResponse;
import java.io.IOException;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ChecksumsTest extends SharedServerTest {
    /** The text for which catalogues of checksums give their check values. */
    private static final byte[] DIGITS = "123456789".getBytes(UTF_8);

    static Stream<Arguments> checksums() {
        HexFormat hex = HexFormat.of();
        return Stream.of(
                Arguments.of("crc32", hex.parseHex("cbf43926")),
                Arguments.of("crc32c", hex.parseHex("e3069283")),
                Arguments.of("crc64nvme", hex.parseHex("ae8b14860a799888")),
                Arguments.of("xxhash64", hex.parseHex("8cb841db40e6ae83")),
                Arguments.of("xxhash3", hex.parseHex("72dcb18b67a17dff")),
                Arguments.of("xxhash128", hex.parseHex("33119477ede5dcd5e9716427681d5860")),
                Arguments.of("md5", Content.digest("MD5", DIGITS)),
                Arguments.of("sha1", Content.digest("SHA-1", DIGITS)),
                Arguments.of("sha256", Content.digest("SHA-256", DIGITS)),
                Arguments.of("sha512", Content.digest("SHA-512", DIGITS)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("checksums")
    void aChecksumIsCheckedStoredAndReturned(String algorithm, byte[] checksum) throws IOException {
        String header = "x-amz-checksum-" + algorithm;
        String value = Content.base64(checksum);

        put(header, Content.base64(new byte[checksum.length])).expectError(400, "BadDigest");
        put(header, Content.base64(new byte[checksum.length + 1])).expectError(400, "InvalidRequest");
        put(header, "not base64!").expectError(400, "InvalidRequest");
        bucket.assertLacks("key");

        assertThat(put(header, value).expect(200).header(header)).isEqualTo(value);
        assertThat(get().signed().send().expect(200).header(header)).isEqualTo(value);
    }

    @Test
    void aRangeCarriesNoChecksumOfTheWhole() throws IOException {
        bucket.put("key", DIGITS);

        assertThat(get().signed().send().headers()).containsKey("x-amz-checksum-crc32");
        assertThat(get().header("range", "bytes=0-3")
                        .signed()
                        .send()
                        .expect(206)
                        .headers())
                .doesNotContainKey("x-amz-checksum-crc32");
    }

    @Test
    void aDigestThatFailsEndsTheConnectionSinceTheLengthMayBeWhatWasWrong() throws IOException {
        byte[] body = {1, 2, 3};
        RawRequest understated = new RawRequest(endpoint, "PUT", bucket.path("key"))
                .body(body)
                .header("content-length", 2)
                .header("content-md5", Content.base64(Content.digest("MD5", body)))
                .signedWithoutBody();

        assertThat(understated.send().expectError(400, "BadDigest").header("connection"))
                .isEqualTo("close");
    }

    @Test
    void anIllFormedContentMd5IsRefused() throws IOException {
        put("content-md5", "c2hvcnQ=").expectError(400, "InvalidDigest");
    }

    private RawResponse put(String header, String value) throws IOException {
        return new RawRequest(endpoint, "PUT", bucket.path("key"))
                .header(header, value)
                .body(DIGITS)
                .signed()
                .send();
    }

    private RawRequest get() {
        return new RawRequest(endpoint, "GET", bucket.path("key")).header("x-amz-checksum-mode", "ENABLED");
    }
}
