package io.octavo.gateway.object;

import io.octavo.cluster.model.Condition;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.request.Headers;
import java.util.List;

/** Reads the condition of a write or a delete. The catalog decides it, in the commit. */
public final class WriteConditions {
    private WriteConditions() {}

    public static Condition ofWrite(Headers headers) {
        String noneMatch = headers.get("if-none-match");
        Condition match = ofMatch(headers);
        if (noneMatch == null) {
            return match;
        }
        if (!match.equals(Condition.NONE)) {
            throw notImplemented("If-None-Match", "A write cannot have both If-Match and If-None-Match.");
        }
        List<String> listed = ETags.list(noneMatch.replace("W/", ""));
        return listed.contains("*") ? new Condition.Absent() : new Condition.Differs(listed);
    }

    static Condition ofDelete(Headers headers) {
        if (headers.has("if-none-match")) {
            throw notImplemented("If-None-Match", "The only condition of a delete is If-Match.");
        }
        return ofMatch(headers);
    }

    static Condition matching(String etags) {
        List<String> listed = ETags.list(etags);
        return new Condition.Matches(listed.contains("*") ? List.of() : listed);
    }

    private static Condition ofMatch(Headers headers) {
        if (headers.has("if-unmodified-since")) {
            throw notImplemented("If-Unmodified-Since", "A write cannot depend on a time. Use If-Match.");
        }
        String match = headers.get("if-match");
        return match == null ? Condition.NONE : matching(match);
    }

    private static S3Exception notImplemented(String header, String message) {
        return S3Error.NOT_IMPLEMENTED.exception(message).withDetail("Header", header);
    }
}
