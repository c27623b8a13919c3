package io.octavo.gateway.s3;

import java.net.URI;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * How the S3 endpoint is reached.
 *
 * @param port 0 for any free one
 * @param tls null for plain HTTP
 * @param domain a host {@code BUCKET.domain} addresses that bucket, as {@code BUCKET.localhost} always does
 * @param publicUrl where clients send their requests, if that is a proxy
 */
public record S3Settings(
        String host,
        int port,
        @Nullable Tls tls,
        @Nullable String domain,
        @Nullable URI publicUrl) {

    /** PEM files: a certificate chain and its private key. */
    public record Tls(Path certificate, Path key) {}

    /** Plain HTTP, without a domain or a proxy. */
    public static S3Settings plain(String host, int port) {
        return new S3Settings(host, port, null, null, null);
    }
}
