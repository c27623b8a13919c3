package io.octavo.s3tests.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.octavo.s3tests.harness.Content;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Optional;

/** The three forms of S3's aws-chunked body. A trailer carries the CRC32. */
public enum AwsChunked {
    SIGNED("STREAMING-AWS4-HMAC-SHA256-PAYLOAD", true, false),
    SIGNED_WITH_TRAILER("STREAMING-AWS4-HMAC-SHA256-PAYLOAD-TRAILER", true, true),
    UNSIGNED_WITH_TRAILER("STREAMING-UNSIGNED-PAYLOAD-TRAILER", false, true);

    private static final String TRAILER = "x-amz-checksum-crc32";

    private final String payloadHash;
    private final boolean signed;
    private final boolean trailing;

    AwsChunked(String payloadHash, boolean signed, boolean trailing) {
        this.payloadHash = payloadHash;
        this.signed = signed;
        this.trailing = trailing;
    }

    /** Signs the request, and returns the body to send with it. */
    public byte[] encode(RawRequest request, byte[] payload, int chunkSize) {
        return encode(request, payload, chunkSize, Optional.of(Content.crc32(payload)));
    }

    /** The same, with another checksum in the trailer, or without the trailer that the headers promise. */
    public byte[] encode(RawRequest request, byte[] payload, int chunkSize, Optional<byte[]> checksum) {
        request.headers.putIfAbsent("content-encoding", "aws-chunked");
        request.headers.putIfAbsent("x-amz-decoded-content-length", Integer.toString(payload.length));
        if (trailing) {
            request.header("x-amz-trailer", TRAILER);
        }
        SigV4 signer = new SigV4(request.endpoint.key());
        String signature = signer.sign(request, payloadHash);

        ByteArrayOutputStream body = new ByteArrayOutputStream();
        int offset = 0;
        byte[] chunk;
        do {
            chunk = Arrays.copyOfRange(payload, offset, Math.min(payload.length, offset + chunkSize));
            offset += chunk.length;
            signature = signer.signLines(
                    SigV4.ALGORITHM + "-PAYLOAD", signature, SigV4.sha256Hex(new byte[0]), SigV4.sha256Hex(chunk));
            writeLine(body, Integer.toHexString(chunk.length) + (signed ? ";chunk-signature=" + signature : ""));
            if (chunk.length > 0) {
                body.writeBytes(chunk);
                writeLine(body, "");
            }
        } while (chunk.length > 0);

        if (trailing && checksum.isPresent()) {
            String trailer = TRAILER + ":" + Content.base64(checksum.get());
            writeLine(body, trailer);
            if (signed) {
                String hash = SigV4.sha256Hex((trailer + "\n").getBytes(UTF_8));
                writeLine(
                        body,
                        "x-amz-trailer-signature:" + signer.signLines(SigV4.ALGORITHM + "-TRAILER", signature, hash));
            }
        }
        writeLine(body, "");
        return body.toByteArray();
    }

    private static void writeLine(ByteArrayOutputStream body, String line) {
        body.writeBytes((line + "\r\n").getBytes(UTF_8));
    }
}
