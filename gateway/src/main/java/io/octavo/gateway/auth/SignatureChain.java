package io.octavo.gateway.auth;

import io.octavo.storage.bytes.Bytes;
import java.util.HexFormat;

/**
 * Verifies the signatures inside one aws-chunked body, in their order. Each covers the one before it, back to the
 * request's own, so no chunk can be dropped, repeated or moved.
 */
public final class SignatureChain {
    private static final String EMPTY_SHA256 = SignatureV4.sha256Hex("");

    private final Hmac hmac;
    private final ClaimV4 claim;
    private String previous;

    SignatureChain(Hmac hmac, ClaimV4 claim) {
        this.hmac = hmac;
        this.claim = claim;
        this.previous = claim.signature();
    }

    /** Throws {@code SignatureDoesNotMatch} unless this is the next chunk. */
    public void verifyChunk(Bytes sha256, String signature) {
        verify("-PAYLOAD", EMPTY_SHA256 + '\n' + HexFormat.of().formatHex(sha256.toArray()), signature);
    }

    /**
     * Throws {@code SignatureDoesNotMatch} unless this is the trailer.
     *
     * @param fields each as {@code name:value} and a line feed
     */
    public void verifyTrailer(String fields, String signature) {
        verify("-TRAILER", SignatureV4.sha256Hex(fields), signature);
    }

    private void verify(String kind, String hashes, String signature) {
        String stringToSign = ClaimV4.ALGORITHM
                + kind
                + '\n'
                + claim.timestamp()
                + '\n'
                + claim.credential().scope()
                + '\n'
                + previous
                + '\n'
                + hashes;
        if (!hmac.matchesHex(stringToSign, signature)) {
            throw Hmac.mismatch(claim.credential().keyId(), stringToSign, signature);
        }
        previous = signature;
    }
}
