package io.octavo.gateway.auth;

import io.octavo.cluster.account.AccessKey;
import io.octavo.cluster.digest.ChecksumAlgorithm;
import io.octavo.gateway.checksum.Hasher;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.request.PercentEncoding;
import io.octavo.gateway.request.RawText;
import io.octavo.gateway.request.RequestHead;
import io.octavo.storage.bytes.Bytes;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Verifies Signature Version 4. */
record SignatureV4(Keyring keyring, Validity validity) {
    /** Verifies a claim from a header or a query, which may have been signed for any of the hosts. */
    Caller verify(RequestHead head, ClaimV4 claim, List<String> hosts) {
        Duration lifetime = claim.lifetime();
        if (lifetime == null) {
            validity.requireRecent(claim.time());
        } else {
            validity.requireBegun(claim.time());
            validity.requireUnexpired(claim.time().plus(lifetime).getEpochSecond());
        }
        Keyring.Signer signer = keyring.find(claim.credential().keyId(), head.header(Session.TOKEN_NAME));
        AccessKey key = signer.key();
        requireSigned(head, claim.signedHeaders());
        Hmac hmac = keyring.version4(key, claim.credential().scope());
        for (String path : spellings(head)) {
            for (String host : hosts) {
                for (String payloadHash : claim.payloadHashes()) {
                    String canonical = CanonicalRequest.of(head, claim.signedHeaders(), path, host, payloadHash);
                    if (hmac.matchesHex(stringToSign(claim, canonical), claim.signature())) {
                        return signer.signed(
                                lifetime == null ? Signing.V4_HEADER : Signing.V4_QUERY,
                                new SignatureChain(hmac, claim));
                    }
                }
            }
        }
        String canonical = CanonicalRequest.of(
                head,
                claim.signedHeaders(),
                head.rawPath(),
                head.host(),
                claim.payloadHashes().getFirst());
        throw Hmac.mismatch(key.id(), stringToSign(claim, canonical), claim.signature())
                .withDetail("CanonicalRequest", Masking.shown(canonical));
    }

    Caller verifyPolicy(Credential credential, @Nullable String token, String policy, String signature) {
        Keyring.Signer signer = keyring.find(credential.keyId(), token);
        AccessKey key = signer.key();
        if (!keyring.version4(key, credential.scope()).matchesHex(RawText.of(policy), signature)) {
            throw Hmac.mismatch(key.id(), Masking.FORM_POLICY, signature);
        }
        return signer.signed(Signing.V4_FORM, null);
    }

    /** The path as sent, and as a signer spells it, since browsers and proxies change which characters are escaped. */
    private static List<String> spellings(RequestHead head) {
        String standard = PercentEncoding.encodePath(head.path());
        return standard.equals(head.rawPath()) ? List.of(standard) : List.of(head.rawPath(), standard);
    }

    /** Otherwise the holder of a presigned PUT could add, say, x-amz-copy-source. */
    private static void requireSigned(RequestHead head, List<String> signedHeaders) {
        List<String> unsigned = new ArrayList<>();
        if (!signedHeaders.contains("host")) {
            unsigned.add("host");
        }
        for (String name : head.sentHeaders().names()) {
            if (name.startsWith("x-amz-") && !signedHeaders.contains(name) && !isHarmlessUnsigned(head, name)) {
                unsigned.add(name);
            }
        }
        if (!unsigned.isEmpty()) {
            throw S3Error.ACCESS_DENIED
                    .exception("The request has headers that must be signed and are not.")
                    .withDetail("HeadersNotSigned", String.join(", ", unsigned));
        }
    }

    /** The payload's hash is signed in a place of its own or only adds a check, unless it hides one in the query. */
    private static boolean isHarmlessUnsigned(RequestHead head, String header) {
        return header.equals(ClaimV4.PAYLOAD_HASH_HEADER)
                && head.parameters().stream()
                        .noneMatch(parameter -> parameter.name().equalsIgnoreCase(header));
    }

    private static String stringToSign(ClaimV4 claim, String canonicalRequest) {
        return ClaimV4.ALGORITHM
                + '\n'
                + claim.timestamp()
                + '\n'
                + claim.credential().scope()
                + '\n'
                + sha256Hex(canonicalRequest);
    }

    static String sha256Hex(String raw) {
        Bytes hash = Hasher.hash(ChecksumAlgorithm.SHA256, Bytes.wrap(raw.getBytes(StandardCharsets.ISO_8859_1)));
        return HexFormat.of().formatHex(hash.toArray());
    }
}
