package io.octavo.gateway.object;

import io.octavo.cluster.model.ObjectInfo;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.request.Headers;
import io.octavo.gateway.request.HttpDates;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The conditions of a read, or of a copy's source. As in RFC 9110, a condition on the ETag outranks one on the time. */
record ReadConditions(
        @Nullable String match,
        @Nullable String noneMatch,
        @Nullable Instant modifiedSince,
        @Nullable Instant unmodifiedSince) {

    static ReadConditions ofRead(Headers headers) {
        return new ReadConditions(
                headers.get("if-match"),
                headers.get("if-none-match"),
                date(headers.get("if-modified-since")),
                date(headers.get("if-unmodified-since")));
    }

    static ReadConditions ofCopy(Headers headers) {
        return new ReadConditions(
                headers.get("x-amz-copy-source-if-match"),
                headers.get("x-amz-copy-source-if-none-match"),
                date(headers.get("x-amz-copy-source-if-modified-since")),
                date(headers.get("x-amz-copy-source-if-unmodified-since")));
    }

    /** Whether a range may be served: If-Range asks for the whole object instead once it has changed. */
    static boolean allowsRange(@Nullable String ifRange, ObjectInfo object) {
        return ifRange == null
                || ETags.unquote(ifRange).equals(object.digests().etag())
                || ifRange.equals(HttpDates.format(object.modified()));
    }

    /** Refuses if the object is not the one that the client expects. */
    void requireExpected(ObjectInfo object) {
        if (match != null && !ETags.matches(match, object.digests().etag())) {
            throw failed("If-Match");
        }
        if (match == null && unmodifiedSince != null && changedAfter(object, unmodifiedSince)) {
            throw failed("If-Unmodified-Since");
        }
    }

    /** Whether the client says that it has this object already. */
    boolean isKnown(ObjectInfo object) {
        return noneMatch != null
                ? ETags.matchesWeakly(noneMatch, object.digests().etag())
                : modifiedSince != null && !changedAfter(object, modifiedSince);
    }

    /** A copy has no "not modified" answer, so every miss is a refusal. */
    void requireAll(ObjectInfo object) {
        requireExpected(object);
        if (isKnown(object)) {
            throw failed(noneMatch != null ? "If-None-Match" : "If-Modified-Since");
        }
    }

    private static boolean changedAfter(ObjectInfo object, Instant time) {
        return object.modified().getEpochSecond() > time.getEpochSecond();
    }

    private static @Nullable Instant date(@Nullable String header) {
        return header == null ? null : HttpDates.parse(header);
    }

    private static S3Exception failed(String condition) {
        return S3Error.PRECONDITION_FAILED.exception().withDetail("Condition", condition);
    }
}
