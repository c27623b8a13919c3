package io.octavo.gateway.auth;

import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.request.HttpDates;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;

/** When a signature is good. */
record Validity(InstantSource clock) {
    private static final Duration SKEW_MAX = Duration.ofMinutes(15);

    /** When a request says that it was signed: {@code x-amz-date} if it has one, else {@code Date}. */
    static Instant signingTime(Headers sent) {
        String text = sent.get(sent.has("x-amz-date") ? "x-amz-date" : "date");
        Instant time = text == null ? null : parseEither(text);
        if (time == null || time.isBefore(Instant.EPOCH)) {
            throw S3Error.ACCESS_DENIED.exception("A signed request needs a valid Date or x-amz-date header.");
        }
        return time;
    }

    private static @Nullable Instant parseEither(String text) {
        Instant compact = HttpDates.parseCompact(text);
        return compact != null ? compact : HttpDates.parse(text);
    }

    void requireRecent(Instant signed) {
        Instant now = clock.instant();
        if (signed.isBefore(now.minus(SKEW_MAX)) || signed.isAfter(now.plus(SKEW_MAX))) {
            throw S3Error.REQUEST_TIME_TOO_SKEWED
                    .exception()
                    .withDetail("RequestTime", signed.toString())
                    .withDetail("ServerTime", HttpDates.formatIso(now))
                    .withDetail("MaxAllowedSkewMilliseconds", Long.toString(SKEW_MAX.toMillis()));
        }
    }

    void requireBegun(Instant signed) {
        Instant now = clock.instant();
        if (signed.isAfter(now.plus(SKEW_MAX))) {
            throw S3Error.ACCESS_DENIED
                    .exception("Request is not valid yet")
                    .withDetail("ServerTime", HttpDates.formatIso(now));
        }
    }

    /** Clients match this message to know that they should presign again. */
    static S3Exception expired() {
        return S3Error.ACCESS_DENIED.exception("Request has expired");
    }

    void requireUnexpired(long expiryEpochSecond) {
        Instant now = clock.instant();
        if (now.getEpochSecond() >= expiryEpochSecond) {
            throw expired()
                    .withDetail(
                            "Expires", Instant.ofEpochSecond(expiryEpochSecond).toString())
                    .withDetail("ServerTime", HttpDates.formatIso(now));
        }
    }
}
