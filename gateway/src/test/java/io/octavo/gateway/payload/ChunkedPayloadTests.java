package io.octavo.gateway.payload;

import static io.octavo.gateway.error.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.gateway.auth.Signers;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.request.Bodies;
import io.octavo.gateway.request.Body;
import io.octavo.gateway.request.Mutations;
import io.octavo.gateway.request.Wire;
import io.octavo.storage.bytes.Bytes;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import software.amazon.awssdk.checksums.DefaultChecksumAlgorithm;
import software.amazon.awssdk.http.auth.aws.signer.AwsV4HttpSigner;

class ChunkedPayloadTests {
    private static final String TEXT = "one\r\n0\r\n\r\ntwo";

    /** As botocore sends "hello" over TLS. */
    private static final Wire BOTOCORE = Wire.of("PUT", "https://localhost:9000/photos/k")
            .with("content-encoding", "gzip,aws-chunked")
            .with("x-amz-trailer", "x-amz-checksum-crc32")
            .with("x-amz-decoded-content-length", "5")
            .with("x-amz-sdk-checksum-algorithm", "CRC32")
            .with("x-amz-date", "20130524T000000Z")
            .with("x-amz-content-sha256", "STREAMING-UNSIGNED-PAYLOAD-TRAILER")
            .with(
                    "authorization",
                    "AWS4-HMAC-SHA256 Credential=AKIAIOSFODNN7EXAMPLE/20130524/eu-north-7/s3/aws4_request,"
                            + " SignedHeaders=content-encoding;host;x-amz-content-sha256;x-amz-date;x-amz-decoded-content-length;"
                            + "x-amz-sdk-checksum-algorithm;x-amz-trailer, Signature=c10907804ea6266930222647aa99be694555f902a4a8f71915048bd6dd3f82bc")
            .withBody("5\r\nhello\r\n0\r\nx-amz-checksum-crc32:NhCmhg==\r\n\r\n");

    private static final Wire ANONYMOUS = BOTOCORE.without("authorization");

    enum Form {
        SIGNED,
        SIGNED_WITH_TRAILER,
        UNSIGNED_WITH_TRAILER;

        Wire bySdk(String content) {
            Wire wire = Wire.of("PUT", "https://localhost/b/k")
                    .with("content-length", Integer.toString(content.length()))
                    .withBody(content);
            return Signers.sign(
                    wire,
                    options -> options.putProperty(AwsV4HttpSigner.CHUNK_ENCODING_ENABLED, true)
                            .putProperty(AwsV4HttpSigner.PAYLOAD_SIGNING_ENABLED, this != UNSIGNED_WITH_TRAILER)
                            .putProperty(
                                    AwsV4HttpSigner.CHECKSUM_ALGORITHM,
                                    this == SIGNED ? null : DefaultChecksumAlgorithm.CRC32C));
        }
    }

    private static Payload open(Wire wire, Body body) {
        return Payload.open(wire.head(), Signers.authenticate(wire), body);
    }

    private static String read(Wire wire) {
        return Bodies.drain(open(wire, Bodies.whole(wire.body())));
    }

    @ParameterizedTest
    @EnumSource
    void decodesWhatTheSdkSendsWhereverItIsSplit(Form form) {
        for (String content : List.of("", TEXT)) {
            Wire wire = form.bySdk(content);
            assertThat(wire.headers().get("x-amz-content-sha256")).startsWith("STREAMING-");
            for (int split = 0; split <= wire.body().length(); split++) {
                Payload payload = open(wire, Bodies.splitAt(wire.body(), split));
                assertThat(payload.declaredLength()).hasValue(content.length());
                assertThat(Bodies.drain(payload)).isEqualTo(content);
                assertThat(payload.digests().checksum() == null).isEqualTo(form == Form.SIGNED);
            }
            assertThat(Bodies.drain(open(wire, Bodies.inSlicesOf(wire.body(), 1))))
                    .isEqualTo(content);
        }
    }

    @ParameterizedTest
    @EnumSource
    void decodesManyChunks(Form form) {
        String content = TEXT.repeat(30_000);
        Wire wire = form.bySdk(content);
        assertThat(Bodies.drain(open(wire, Bodies.inSlicesOf(wire.body(), 8191))))
                .isEqualTo(content);
    }

    @ParameterizedTest
    @EnumSource
    void refusesABodyThatIsCutShortAnywhere(Form form) {
        Wire wire = form.bySdk(TEXT);
        for (int length = 0; length < wire.body().length(); length++) {
            Wire cut = wire.withBody(wire.body().substring(0, length));
            assertRefused(S3Error.INCOMPLETE_BODY, () -> read(cut));
        }
    }

    @ParameterizedTest
    @EnumSource
    void neverVerifiesOtherBytesThanWereSent(Form form) {
        Wire wire = form.bySdk(TEXT);
        Mutations.survive(random -> {
            Body damaged = Bodies.inSlicesOf(Mutations.mutate(wire.body(), random), 1 + random.nextInt(100));
            assertThat(Bodies.drain(open(wire, damaged))).isEqualTo(TEXT);
        });
    }

    @Test
    void survivesDamagedHeaders() {
        Mutations.survive(random ->
                assertThat(read(Mutations.mutateHead(ANONYMOUS, random))).isEqualTo("hello"));
    }

    @Test
    void refusesSignedChunksThatAreChangedOrSwapped() {
        Wire wire = Form.SIGNED.bySdk("a".repeat(128 * 1024) + "b".repeat(128 * 1024));
        String body = wire.body();
        int second = body.indexOf("a\r\n20000;") + 3;
        int last = body.indexOf("b\r\n0;") + 3;
        String swapped = body.substring(second, last) + body.substring(0, second) + body.substring(last);
        assertRefused(S3Error.SIGNATURE_DOES_NOT_MATCH, () -> read(wire.withBody(swapped)));
        assertRefused(S3Error.SIGNATURE_DOES_NOT_MATCH, () -> read(wire.withBody(body.replace("b\r\n0;", "c\r\n0;"))));
    }

    @Test
    void holdsATrailerToItsSignature() {
        Wire wire = Form.SIGNED_WITH_TRAILER.bySdk(TEXT);
        assertRefused(
                S3Error.SIGNATURE_DOES_NOT_MATCH,
                () -> read(wire.withBody(wire.body().replaceFirst("crc32c:.*", "crc32c:AAAAAA=="))));
        assertRefused(
                S3Error.MALFORMED_TRAILER,
                () -> read(wire.withBody(wire.body().replaceFirst("x-amz-trailer-signature:.*\r\n", ""))));
        assertThat(read(wire.withBody(wire.body().replace("==\r\n", "==\n\r\n"))))
                .as("as minio-go ends its lines")
                .isEqualTo(TEXT);
    }

    @Test
    void decodesWhatBotocoreSends() {
        assertThat(read(BOTOCORE)).isEqualTo("hello");
        assertThat(read(ANONYMOUS.without("x-amz-decoded-content-length"))).isEqualTo("hello");
        assertThat(read(ANONYMOUS.without("x-amz-content-sha256"))).isEqualTo("hello");
    }

    @ParameterizedTest
    @CsvSource({
        "hello, jello, BAD_DIGEST",
        "NhCmhg==, bad, INVALID_REQUEST",
        "x-amz-checksum.*\\r\\n, '', MALFORMED_TRAILER",
        "crc32:, crc32c:, MALFORMED_TRAILER",
        "(x-amz.*\\r\\n), $1$1, MALFORMED_TRAILER",
        "x-amz(.*\\r\\n), $0y$1, MALFORMED_TRAILER",
        "^5, 4, INCOMPLETE_BODY",
        "^5, -5, INCOMPLETE_BODY",
        "^5, ffffffffffffffff, INCOMPLETE_BODY",
        "5(\\r\\n)hello, 4$1hell, INCOMPLETE_BODY",
        "5(\\r\\n)hello, 6$1hello!, INCOMPLETE_BODY",
        "\\z, more, INCOMPLETE_BODY"
    })
    void namesTheFaultOfABody(String pattern, String replacement, S3Error expected) {
        assertRefused(expected, () -> read(BOTOCORE.withBody(BOTOCORE.body().replaceFirst(pattern, replacement))));
    }

    @Test
    void passesOnAHugeChunkAsItArrivesWithoutCopying() {
        Bytes data = Bytes.wrap(new byte[1000]);
        Iterator<Bytes> slices = List.of(Bytes.utf8("140000000\r\n"), data).iterator();
        Payload payload = open(ANONYMOUS.with("x-amz-decoded-content-length", "5368709120"), slices::next);
        assertThat(payload.next().array()).isSameAs(data.array());
    }

    @Test
    void stopsReadingFramingThatNeverEnds() {
        assertRefused(
                S3Error.INCOMPLETE_BODY,
                () -> open(BOTOCORE, () -> Bytes.utf8("0")).next());
        Iterator<String> endless = Stream.iterate("0\r\n", _ -> "\r\n").iterator();
        assertRefused(
                S3Error.MALFORMED_TRAILER,
                () -> open(BOTOCORE, () -> Bytes.utf8(endless.next())).next());
    }
}
