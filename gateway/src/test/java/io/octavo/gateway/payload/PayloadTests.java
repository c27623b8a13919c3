package io.octavo.gateway.payload;

import static io.octavo.gateway.error.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.digest.ChecksumAlgorithm;
import io.octavo.cluster.digest.Digests;
import io.octavo.gateway.auth.Caller;
import io.octavo.gateway.checksum.ChecksumText;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.request.Bodies;
import io.octavo.gateway.request.Body;
import io.octavo.gateway.request.RequestHead;
import io.octavo.gateway.request.Wire;
import io.octavo.storage.bytes.Bytes;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PayloadTests {
    private static final Wire HELLO = Wire.of("PUT", "http://localhost/b/k").with("content-length", "5");
    private static final String ETAG = "5d41402abc4b2a76b9719d911017c592";
    private static final String CRC32 = "NhCmhg==";

    private static Payload open(Wire wire, String body) {
        return Payload.open(wire.head(), Caller.ANONYMOUS, Bodies.inSlicesOf(body, 2));
    }

    private static Digests digests(Payload payload) {
        assertThat(Bodies.drain(payload)).isEqualTo("hello");
        return payload.digests();
    }

    @ParameterizedTest
    @CsvSource({
        "content-md5, XUFAKrxLKna5cZ2REBfFkg==, BAD_DIGEST, true",
        "x-amz-checksum-md5, XUFAKrxLKna5cZ2REBfFkg==, BAD_DIGEST, true",
        "x-amz-checksum-crc32, NhCmhg==, BAD_DIGEST, true",
        "x-amz-content-sha256, 2cf24dba5fb0a30e26e83b2ac5b9e29e1b161e5c1fa7425e73043362938b9824, X_AMZ_CONTENT_SHA256_MISMATCH, false"
    })
    void yieldsDigestsOnlyForThePromisedBytes(String name, String value, S3Error expected, boolean isIntegrityCheck) {
        Wire wire = HELLO.with(name, value);
        assertThat(digests(open(wire, "hello")).etag()).isEqualTo(ETAG);
        Payload wrong = open(wire, "jello");
        assertThat(wrong.hasIntegrityCheck()).isEqualTo(isIntegrityCheck);
        assertRefused(expected, () -> Bodies.drain(wrong));
        assertRefused(expected, wrong::digests);
    }

    @ParameterizedTest
    @CsvSource({
        "content-md5, '', INVALID_DIGEST",
        "content-md5, YWJyYWNhZGFicmE=, INVALID_DIGEST",
        "content-length, -1, INVALID_ARGUMENT",
        "x-amz-checksum-sha256, bad, INVALID_REQUEST",
        "x-amz-checksum-crc32, NhCmhg==-2, INVALID_REQUEST",
        "x-amz-checksum-crc16, AAA=, INVALID_REQUEST",
        "x-amz-sdk-checksum-algorithm, CRC32, INVALID_REQUEST",
        "x-amz-trailer, expires, INVALID_REQUEST",
        "x-amz-trailer, x-amz-checksum-crc32, MALFORMED_TRAILER",
        "x-amz-content-sha256, abc, INVALID_ARGUMENT",
        "x-amz-content-sha256, STREAMING-AWS4-HMAC-SHA256-PAYLOAD, INVALID_REQUEST"
    })
    void findsAFaultOfTheHeadersBeforeReading(String name, String value, S3Error expected) {
        assertRefused(
                expected, () -> Payload.open(HELLO.with(name, value).head(), Caller.ANONYMOUS, Bodies.UNTOUCHABLE));
    }

    @ParameterizedTest
    @CsvSource({"100000, 100000", "3000000, 65536", "3000000, 1000", "100000, 7"})
    void hashesInOrderWhatItHasPutOff(int size, int sliceBytes) throws NoSuchAlgorithmException {
        byte[] bytes = new byte[size];
        new Random(size).nextBytes(bytes);
        List<Integer> asked = new ArrayList<>();
        Body lenient = new Body() {
            private Bytes rest = Bytes.wrap(bytes);

            @Override
            public Bytes next() {
                Bytes slice = rest.slice(0, Math.min(sliceBytes, rest.length()));
                rest = rest.sliceFrom(slice.length());
                return slice.isEmpty() ? null : slice;
            }

            @Override
            public boolean mayKeep(int count) {
                return asked.add(count);
            }
        };
        Payload payload = Payload.open(
                HELLO.without("content-length")
                        .with("content-length", "" + size)
                        .head(),
                Caller.ANONYMOUS,
                lenient);

        assertThat(payload.readAll(size)).isEqualTo(Bytes.wrap(bytes));
        assertThat(payload.digests().etag())
                .isEqualTo(HexFormat.of()
                        .formatHex(MessageDigest.getInstance("MD5").digest(bytes)));
        assertThat(asked).singleElement().matches(count -> count <= (2 << 20) + sliceBytes);
    }

    @Test
    void refusesTwoChecksums() {
        Wire one = HELLO.with("x-amz-checksum-crc32", CRC32);
        assertRefused(S3Error.INVALID_REQUEST, () -> open(one.with("x-amz-checksum-crc32c", CRC32), "hello"));
        assertRefused(S3Error.INVALID_REQUEST, () -> open(one.with("x-amz-trailer", "x-amz-checksum-sha1"), "hello"));
    }

    @Test
    void holdsTheClientToTheDeclaredLength() {
        assertRefused(S3Error.INCOMPLETE_BODY, () -> Bodies.drain(open(HELLO, "hell")));
        assertRefused(S3Error.INCOMPLETE_BODY, () -> Bodies.drain(open(HELLO, "hello!")));
        assertThatThrownBy(open(HELLO, "hello")::digests).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void ignoresOnlyThePlaceholderThatTheJavaScriptSdkPresigns() {
        Wire placeholder =
                HELLO.withTarget("/b/k?x-amz-checksum-crc32=AAAAAA%3D%3D&x-amz-sdk-checksum-algorithm=CRC32");
        assertThat(digests(open(placeholder, "hello"))).isEqualTo(new Digests(ETAG, null));
        assertRefused(
                S3Error.BAD_DIGEST,
                () -> digests(open(HELLO.withTarget("/b/k?x-amz-checksum-crc32=BAAAAA%3D%3D"), "hello")));
        assertRefused(S3Error.BAD_DIGEST, () -> digests(open(HELLO.with("x-amz-checksum-crc32", "AAAAAA=="), "hello")));
    }

    @Test
    void computesTheRequiredChecksumAndRefusesAnother() {
        Payload part = Payload.open(HELLO.head(), Caller.ANONYMOUS, Bodies.whole("hello"), ChecksumAlgorithm.CRC32);
        assertThat(ChecksumText.format(digests(part).checksum())).isEqualTo(CRC32);
        RequestHead other = HELLO.with("x-amz-checksum-crc32", CRC32).head();
        assertRefused(
                S3Error.INVALID_REQUEST,
                () -> Payload.open(other, Caller.ANONYMOUS, Bodies.UNTOUCHABLE, ChecksumAlgorithm.SHA1));
    }

    @Test
    void canIgnoreChecksumHeadersThatAreAboutSomethingElse() {
        RequestHead head = HELLO.with("x-amz-checksum-crc32", "AAAAAA==-3").head();
        assertThat(digests(Payload.openIgnoringChecksumHeaders(head, Caller.ANONYMOUS, Bodies.whole("hello"))))
                .isEqualTo(new Digests(ETAG, null));
    }

    @Test
    void holdsNoMoreThanItsLimit() {
        assertThat(open(HELLO, "hello").readAll(5)).isEqualTo(Bytes.utf8("hello"));
        assertRefused(
                S3Error.MAX_MESSAGE_LENGTH_EXCEEDED,
                () -> Payload.open(HELLO.head(), Caller.ANONYMOUS, Bodies.UNTOUCHABLE)
                        .readAll(4));
        RequestHead endless = HELLO.without("content-length").head();
        assertRefused(
                S3Error.MAX_MESSAGE_LENGTH_EXCEEDED,
                () -> Payload.open(endless, Caller.ANONYMOUS, () -> Bytes.utf8("x"))
                        .readAll(4));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "aws-chunked |",
                "aws-chunked, aws-chunked |",
                "gzip,aws-chunked | gzip",
                "AWS-Chunked, deflate, gzip | deflate, gzip",
                "deflate,  gzip | deflate,  gzip"
            })
    void storesTheContentEncodingWithoutAwsChunked(String sent, String stored) {
        Wire wire = HELLO.with("content-encoding", sent);
        assertThat(ContentEncoding.stored(wire.head().headers())).isEqualTo(stored);
        assertThat(digests(open(wire, "hello")).etag()).isEqualTo(ETAG);
    }
}
