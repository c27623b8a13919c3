package io.octavo.gateway.http;

import java.time.Duration;

/**
 * What a listener allows its clients.
 *
 * @param requestsMax requests in flight; more are refused with {@code SlowDown}
 * @param connectionsMax open connections; more are closed at once
 * @param patience how long a connection may stay without a request, and a body without progress
 * @param shutdownGrace how long requests in flight may take once the listener is closing
 */
public record HttpLimits(int requestsMax, int connectionsMax, Duration patience, Duration shutdownGrace) {
    public static final HttpLimits DEFAULT =
            new HttpLimits(4096, 16_384, Duration.ofSeconds(60), Duration.ofSeconds(10));

    /** Room for a fully encoded key as both prefix and marker, a continuation token and a presigned signature. */
    static final int REQUEST_LINE_BYTES_MAX = 16 * 1024;

    static final int HEADER_BYTES_MAX = 16 * 1024;
}
