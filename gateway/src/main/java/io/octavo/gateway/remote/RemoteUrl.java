package io.octavo.gateway.remote;

import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.request.PercentEncoding;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Objects;
import java.util.stream.Collectors;

/** The addresses of buckets and objects on an S3 server. */
public final class RemoteUrl {
    private static final String UNSAFE = "\"<>\\^`{|}#";

    private RemoteUrl() {}

    /**
     * Reads a URL as a person types it: spaces and other letters than ASCII are escaped, and nothing is normalised.
     *
     * @throws IllegalArgumentException with a message that does not quote the URL, which may hold a secret
     */
    public static URI parse(String text) {
        String escaped = text.codePoints()
                .mapToObj(c -> c <= ' ' || c >= 0x7F || UNSAFE.indexOf(c) >= 0
                        ? PercentEncoding.encode(Character.toString(c))
                        : Character.toString(c))
                .collect(Collectors.joining());
        URI url;
        try {
            url = new URI(escaped);
            PercentEncoding.decode(Objects.requireNonNullElse(url.getRawPath(), ""));
            PercentEncoding.decode(Objects.requireNonNullElse(url.getRawQuery(), ""));
        } catch (URISyntaxException mistake) {
            throw new IllegalArgumentException("the URL is ill-formed (" + mistake.getReason() + ")");
        } catch (S3Exception _) {
            throw new IllegalArgumentException("the URL has escapes that are not UTF-8");
        }
        if (!("http".equals(url.getScheme()) || "https".equals(url.getScheme()))
                || url.getHost() == null
                || url.getPort() > 65_535) {
            throw new IllegalArgumentException("the URL must start with http://HOST or https://HOST");
        }
        if (url.getRawUserInfo() != null) {
            throw new IllegalArgumentException("the URL must not hold a user or a password");
        }
        return url;
    }

    /** An object of a bucket, whose URL is in either style and has no query. */
    public static URI object(URI bucket, String key) {
        String base = bucket.toString();
        return URI.create((base.endsWith("/") ? base : base + "/") + PercentEncoding.encodePath(key));
    }
}
