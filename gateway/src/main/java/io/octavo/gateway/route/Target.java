package io.octavo.gateway.route;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.request.PercentEncoding;

/**
 * What a request addresses.
 *
 * @param bucket empty for the service
 * @param key empty for the service or a bucket
 * @param virtualHosted whether the bucket was named by the host, not by the path
 */
public record Target(String bucket, String key, boolean virtualHosted) {
    private static final int KEY_BYTES_MAX = 1024;

    /** The three kinds of thing that can be addressed. */
    public enum Scope {
        SERVICE,
        BUCKET,
        OBJECT
    }

    /** Splits a decoded {@code bucket/key}, with or without a leading slash. */
    public static Target ofPath(String path) {
        int start = path.startsWith("/") ? 1 : 0;
        int slash = path.indexOf('/', start);
        return slash < 0
                ? new Target(path.substring(start), "", false)
                : new Target(path.substring(start, slash), path.substring(slash + 1), false);
    }

    public static void checkKeyLength(String key) {
        // A char takes at most three bytes, so most keys need no encoding to be measured.
        if (key.length() > KEY_BYTES_MAX / 3 && key.getBytes(UTF_8).length > KEY_BYTES_MAX) {
            throw S3Error.KEY_TOO_LONG.exception();
        }
    }

    public Scope scope() {
        if (!key.isEmpty()) {
            return Scope.OBJECT;
        }
        return bucket.isEmpty() ? Scope.SERVICE : Scope.BUCKET;
    }

    public Target withKey(String newKey) {
        return new Target(bucket, newKey, virtualHosted);
    }

    /** The encoded path that reaches this target through the host that the request used. */
    public String path() {
        return (virtualHosted ? "/" : "/" + bucket + "/") + PercentEncoding.encodePath(key);
    }
}
