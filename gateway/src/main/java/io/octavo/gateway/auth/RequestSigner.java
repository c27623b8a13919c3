package io.octavo.gateway.auth;

import io.octavo.cluster.account.AccessKey;
import io.octavo.cluster.digest.ChecksumAlgorithm;
import io.octavo.gateway.checksum.Hasher;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.request.HttpDates;
import io.octavo.gateway.request.PercentEncoding;
import io.octavo.gateway.request.RequestHead;
import io.octavo.storage.bytes.Bytes;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Signs requests with Signature Version 4, for the command line and the console. */
public final class RequestSigner {
    private static final String DATE_HEADER = "x-amz-date";

    private RequestSigner() {}

    /** The headers to send besides Host, for a request without a query. */
    public static Map<String, String> headers(AccessKey key, String method, URI uri, Bytes body, Instant now) {
        String hash = HexFormat.of()
                .formatHex(Hasher.hash(ChecksumAlgorithm.SHA256, body).toArray());
        RequestHead head =
                new RequestHead(method, uri.getRawPath(), "", Headers.NONE, Authenticator.hostHeader(uri), false);
        Headers signed = sign(key, head, hash, now);
        return signed.names().stream()
                .collect(Collectors.toMap(name -> name, name -> signed.all(name).getFirst()));
    }

    /** The same request, with a signature over all but its body. */
    public static RequestHead signWithoutBody(AccessKey key, RequestHead head, Instant now) {
        return with(head, sign(key, head, ClaimV4.UNSIGNED_PAYLOAD, now));
    }

    /** The URL, with a signature in its query that lets anyone GET it for a time. */
    public static String presign(AccessKey key, URI uri, Instant now, Duration lifetime) {
        String timestamp = HttpDates.formatCompact(now);
        String query = (uri.getRawQuery() == null ? "" : uri.getRawQuery() + "&")
                + "X-Amz-Algorithm=%s&X-Amz-Credential=%s&X-Amz-Date=%s&X-Amz-Expires=%s&X-Amz-SignedHeaders=host"
                        .formatted(
                                ClaimV4.ALGORITHM,
                                PercentEncoding.encode(key.id() + "/" + scope(timestamp)),
                                timestamp,
                                lifetime.toSeconds());
        RequestHead head =
                new RequestHead("GET", uri.getRawPath(), query, Headers.NONE, Authenticator.hostHeader(uri), false);
        return "%s://%s%s?%s&%s=%s"
                .formatted(
                        uri.getScheme(),
                        head.host(),
                        head.rawPath(),
                        query,
                        ClaimV4.SIGNATURE_PARAMETER,
                        signature(key, head, List.of("host"), ClaimV4.UNSIGNED_PAYLOAD, timestamp));
    }

    private static Headers sign(AccessKey key, RequestHead head, String payloadHash, Instant now) {
        String timestamp = HttpDates.formatCompact(now);
        Headers headers = head.sentHeaders()
                .with(ClaimV4.PAYLOAD_HASH_HEADER, payloadHash)
                .with(DATE_HEADER, timestamp);
        List<String> signed = Stream.concat(
                        Stream.of("host"), headers.names().stream().filter(name -> name.startsWith("x-amz-")))
                .sorted()
                .toList();
        return headers.with(
                "authorization",
                "%sCredential=%s/%s, SignedHeaders=%s, Signature=%s"
                        .formatted(
                                ClaimV4.HEADER_PREFIX,
                                key.id(),
                                scope(timestamp),
                                String.join(";", signed),
                                signature(key, with(head, headers), signed, payloadHash, timestamp)));
    }

    private static String signature(
            AccessKey key, RequestHead head, List<String> signed, String payloadHash, String timestamp) {
        String scope = scope(timestamp);
        String canonical = CanonicalRequest.of(head, signed, head.rawPath(), head.host(), payloadHash);
        return HexFormat.of()
                .formatHex(Keyring.signingKey(key, scope)
                        .sign(String.join(
                                "\n", ClaimV4.ALGORITHM, timestamp, scope, SignatureV4.sha256Hex(canonical))));
    }

    private static String scope(String timestamp) {
        return timestamp.substring(0, 8) + "/us-east-1/s3/aws4_request";
    }

    private static RequestHead with(RequestHead head, Headers headers) {
        return new RequestHead(head.method(), head.rawPath(), head.rawQuery(), headers, head.host(), head.tls());
    }
}
