package io.octavo.gateway.auth;

import io.octavo.cluster.model.AccessKey;
import io.octavo.cluster.model.ChecksumAlgorithm;
import io.octavo.gateway.checksum.Hasher;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.request.HttpDates;
import io.octavo.gateway.request.RequestHead;
import io.octavo.storage.bytes.Bytes;
import java.net.URI;
import java.time.Instant;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** Signs a request without a query with Signature Version 4, for the command line. */
public final class RequestSigner {
    private static final List<String> SIGNED = List.of("host", ClaimV4.PAYLOAD_HASH_HEADER, "x-amz-date");

    private RequestSigner() {}

    /** The headers to send besides Host. */
    public static Map<String, String> headers(AccessKey key, String method, URI uri, Bytes body, Instant now) {
        String timestamp = HttpDates.formatCompact(now);
        String scope = timestamp.substring(0, 8) + "/us-east-1/s3/aws4_request";
        String hash = HexFormat.of()
                .formatHex(Hasher.hash(ChecksumAlgorithm.SHA256, body).toArray());
        Map<String, String> headers = new HashMap<>(Map.of(ClaimV4.PAYLOAD_HASH_HEADER, hash, "x-amz-date", timestamp));
        String host = Authenticator.hostHeader(uri);
        RequestHead head = new RequestHead(method, uri.getRawPath(), "", Headers.of(headers.entrySet()), host, false);
        String canonical = CanonicalRequest.of(head, SIGNED, uri.getRawPath(), host, hash);
        byte[] signature = Keyring.signingKey(key, scope)
                .sign(String.join("\n", ClaimV4.ALGORITHM, timestamp, scope, SignatureV4.sha256Hex(canonical)));
        headers.put(
                "authorization",
                "%sCredential=%s/%s, SignedHeaders=%s, Signature=%s"
                        .formatted(
                                ClaimV4.HEADER_PREFIX,
                                key.id(),
                                scope,
                                String.join(";", SIGNED),
                                HexFormat.of().formatHex(signature)));
        return headers;
    }
}
