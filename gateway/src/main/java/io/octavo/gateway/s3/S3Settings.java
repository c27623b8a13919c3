package io.octavo.gateway.s3;

import io.octavo.gateway.request.IpRange;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the S3 endpoint is reached.
 *
 * @param port 0 for any free one
 * @param tls null for plain HTTP
 * @param domain a host {@code BUCKET.domain} addresses that bucket, as {@code BUCKET.localhost} always does
 * @param publicUrl where clients send their requests, if that is a proxy
 * @param tlsProxies the addresses of proxies that end TLS, and whose word on the client's address is taken
 */
public record S3Settings(
        String host,
        int port,
        @Nullable Tls tls,
        @Nullable String domain,
        @Nullable URI publicUrl,
        List<IpRange> tlsProxies) {
    /** PEM files: a certificate chain and its private key. */
    public record Tls(Path certificate, Path key) {}
}
