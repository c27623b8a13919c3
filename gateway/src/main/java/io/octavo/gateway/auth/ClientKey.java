package io.octavo.gateway.auth;

import io.octavo.cluster.digest.ChecksumAlgorithm;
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
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The credentials with which this program signs its requests to an S3 server. Its text form leaves the secrets out.
 *
 * @param token null unless the key is a temporary one
 */
public record ClientKey(String id, String secret, @Nullable String token, String region) {
    public static final String DEFAULT_REGION = "us-east-1";

    public ClientKey(String id, String secret) {
        this(id, secret, null, DEFAULT_REGION);
    }

    /**
     * Signs with Signature Version 4, over all the given headers.
     *
     * @param headers by lower-case name
     * @param body null leaves it unsigned, for one that is streamed
     * @return the headers to send besides Host
     */
    public Map<String, String> sign(
            String method, URI uri, Map<String, String> headers, @Nullable Bytes body, Instant now) {
        String timestamp = HttpDates.formatCompact(now);
        String scope = timestamp.substring(0, 8) + "/" + region + "/s3/aws4_request";
        String payloadHash = body == null
                ? "UNSIGNED-PAYLOAD"
                : HexFormat.of()
                        .formatHex(Hasher.hash(ChecksumAlgorithm.SHA256, body).toArray());
        Map<String, String> sent = new HashMap<>(headers);
        sent.put(ClaimV4.PAYLOAD_HASH_HEADER, payloadHash);
        sent.put("x-amz-date", timestamp);
        if (token != null) {
            sent.put(Session.TOKEN_NAME, token);
        }
        List<String> signed = Stream.concat(Stream.of("host"), sent.keySet().stream())
                .sorted()
                .toList();
        String path = uri.getRawPath().isEmpty() ? "/" : uri.getRawPath();
        String query = Objects.requireNonNullElse(uri.getRawQuery(), "");
        String host = Authenticator.hostHeader(uri);
        RequestHead head = new RequestHead(method, path, query, Headers.of(sent.entrySet()), host, false);
        String canonical = CanonicalRequest.of(head, signed, path, host, payloadHash);
        byte[] signature = Keyring.signingKey(secret, scope)
                .sign(String.join("\n", ClaimV4.ALGORITHM, timestamp, scope, SignatureV4.sha256Hex(canonical)));
        sent.put(
                "authorization",
                "%sCredential=%s/%s, SignedHeaders=%s, Signature=%s"
                        .formatted(
                                ClaimV4.HEADER_PREFIX,
                                id,
                                scope,
                                String.join(";", signed),
                                HexFormat.of().formatHex(signature)));
        return sent;
    }

    @Override
    public String toString() {
        return "ClientKey[" + id + "]";
    }
}
