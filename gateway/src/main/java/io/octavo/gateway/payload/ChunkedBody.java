package io.octavo.gateway.payload;

import io.octavo.cluster.digest.Checksum;
import io.octavo.cluster.digest.ChecksumAlgorithm;
import io.octavo.gateway.auth.SignatureChain;
import io.octavo.gateway.checksum.Hasher;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.request.Body;
import io.octavo.storage.bytes.Bytes;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Decodes aws-chunked. A chunk may be a whole file, so its bytes are passed on before its signature can be verified:
 * nothing may be trusted until the end has been reached.
 */
final class ChunkedBody implements Body {
    private static final String CRLF = "\r\n";
    private static final String SIGNATURE_EXTENSION = ";chunk-signature=";
    private static final int SIZE_DIGITS_MAX = 16;

    private final Body raw;
    private final LineReader in;
    private final Framing.Chunked framing;
    private final @Nullable ChecksumAlgorithm trailerAlgorithm;

    private @Nullable SignedChunk signedChunk;
    private long remaining;
    private boolean started;
    private boolean ended;
    private @Nullable Checksum trailerChecksum;

    private record SignedChunk(SignatureChain chain, Hasher sha256, String signature) {}

    ChunkedBody(Body raw, Framing.Chunked framing, @Nullable ChecksumAlgorithm trailerAlgorithm) {
        this.raw = raw;
        this.in = new LineReader(raw);
        this.framing = framing;
        this.trailerAlgorithm = trailerAlgorithm;
    }

    @Override
    public @Nullable Bytes next() {
        if (ended || (remaining == 0 && !advance())) {
            return null;
        }
        Bytes slice = in.run(remaining);
        if (slice == null) {
            throw broken("The body ends inside a chunk.");
        }
        remaining -= slice.length();
        if (signedChunk != null) {
            signedChunk.sha256().update(slice);
        }
        return slice;
    }

    @Override
    public boolean mayKeep(int bytes) {
        return raw.mayKeep(bytes);
    }

    /** Once the end has been reached, the checksum that was announced as a trailer. */
    @Nullable
    Checksum trailerChecksum() {
        return trailerChecksum;
    }

    /** Moves to the next chunk. False if that is the empty one, which ends the body. */
    private boolean advance() {
        if (started) {
            if (!in.line().equals(CRLF)) {
                throw broken("A chunk does not end where its size says.");
            }
            verifySignature();
        }
        started = true;
        readChunkHeader();
        if (remaining == 0) {
            verifySignature();
            trailerChecksum = Trailer.read(in, trailerAlgorithm, framing.hasTrailer() ? framing.signatures() : null);
            ended = true;
        }
        return !ended;
    }

    private void readChunkHeader() {
        String line = in.line();
        if (!line.endsWith(CRLF)) {
            throw broken("The body ends before its last chunk, or a chunk's size is not followed by CRLF.");
        }
        int end = line.length() - CRLF.length();
        int digits = 0;
        while (HexFormat.isHexDigit(line.charAt(digits))) {
            digits++;
        }
        boolean wellFormed = digits > 0 && digits <= SIZE_DIGITS_MAX && (digits == end || line.charAt(digits) == ';');
        remaining = wellFormed ? HexFormat.fromHexDigitsToLong(line, 0, digits) : -1;
        if (remaining < 0) {
            throw broken("A chunk does not start with its size in hex.");
        }
        SignatureChain chain = framing.signatures();
        if (chain != null) {
            if (!line.startsWith(SIGNATURE_EXTENSION, digits)) {
                throw broken("A chunk has no chunk-signature.");
            }
            signedChunk = new SignedChunk(
                    chain,
                    Hasher.of(ChecksumAlgorithm.SHA256),
                    line.substring(digits + SIGNATURE_EXTENSION.length(), end));
        }
    }

    private void verifySignature() {
        if (signedChunk != null) {
            signedChunk.chain().verifyChunk(signedChunk.sha256().finish(), signedChunk.signature());
        }
    }

    private static S3Exception broken(String cause) {
        return S3Error.INCOMPLETE_BODY.exception(cause);
    }
}
