package io.octavo.gateway.payload;

import io.octavo.cluster.digest.ChecksumAlgorithm;
import io.octavo.gateway.auth.Caller;
import io.octavo.gateway.auth.SignatureChain;
import io.octavo.gateway.checksum.Hasher;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.request.Decimal;
import io.octavo.gateway.request.Headers;
import io.octavo.storage.bytes.Bytes;
import java.util.HexFormat;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** How a request's body is laid out, and whether a hash of it was signed. */
sealed interface Framing {
    String TRAILER_HEADER = "x-amz-trailer";

    /** The body is the payload. */
    record Plain(@Nullable Bytes sha256) implements Framing {}

    /**
     * The body is aws-chunked.
     *
     * @param signatures null if the chunks are not signed
     */
    record Chunked(@Nullable SignatureChain signatures, boolean hasTrailer) implements Framing {}

    static Framing of(Headers headers, Caller caller) {
        String mode = Objects.requireNonNullElse(headers.get("x-amz-content-sha256"), "UNSIGNED-PAYLOAD");
        return switch (mode) {
            case "UNSIGNED-PAYLOAD" -> isChunkedUnannounced(headers) ? new Chunked(null, true) : new Plain(null);
            case "STREAMING-UNSIGNED-PAYLOAD-TRAILER" -> new Chunked(null, true);
            case "STREAMING-AWS4-HMAC-SHA256-PAYLOAD" -> new Chunked(signatures(caller), false);
            case "STREAMING-AWS4-HMAC-SHA256-PAYLOAD-TRAILER" -> new Chunked(signatures(caller), true);
            default -> new Plain(sha256(mode));
        };
    }

    /** The length of the payload, unless the client leaves it open. */
    default OptionalLong declaredLength(Headers headers) {
        String name = this instanceof Chunked ? "x-amz-decoded-content-length" : "content-length";
        String text = headers.get(name);
        if (text == null) {
            return OptionalLong.empty();
        }
        long length = Decimal.parse(text);
        if (length < 0) {
            throw S3Exception.invalidArgument(name, text, name + " must be a number of bytes.");
        }
        return OptionalLong.of(length);
    }

    /**
     * Framing must not be stored as data because x-amz-content-sha256 fails to mention it. Content-Encoding alone does
     * not tell, since clients also send it with plain bodies.
     */
    private static boolean isChunkedUnannounced(Headers headers) {
        return (headers.has(TRAILER_HEADER) || headers.has("x-amz-decoded-content-length"))
                && ContentEncoding.namesAwsChunked(headers);
    }

    private static SignatureChain signatures(Caller caller) {
        SignatureChain chain = caller instanceof Caller.Signed signed ? signed.chunks() : null;
        if (chain == null) {
            throw S3Error.INVALID_REQUEST.exception(
                    "Signed chunks need a request that is signed with Signature Version 4.");
        }
        return chain;
    }

    private static Bytes sha256(String hex) {
        boolean wellFormed = hex.length() == 2 * Hasher.length(ChecksumAlgorithm.SHA256);
        for (int i = 0; wellFormed && i < hex.length(); i++) {
            wellFormed = HexFormat.isHexDigit(hex.charAt(i));
        }
        if (!wellFormed) {
            throw S3Exception.invalidArgument(
                    "x-amz-content-sha256",
                    hex,
                    "x-amz-content-sha256 must be a SHA-256 in hex, UNSIGNED-PAYLOAD, STREAMING-UNSIGNED-PAYLOAD-TRAILER,"
                            + " STREAMING-AWS4-HMAC-SHA256-PAYLOAD or STREAMING-AWS4-HMAC-SHA256-PAYLOAD-TRAILER.");
        }
        return Bytes.wrap(HexFormat.of().parseHex(hex));
    }
}
