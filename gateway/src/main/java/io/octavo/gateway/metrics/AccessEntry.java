package io.octavo.gateway.metrics;

import com.fasterxml.jackson.annotation.JsonInclude;
import org.jspecify.annotations.Nullable;

/**
 * One line of the access log. It has no query and no header but the agent, since those may hold secrets.
 *
 * @param user null for a request that was not signed, or whose signature was refused
 */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
record AccessEntry(
        String time,
        String requestId,
        String client,
        @Nullable String user,
        @Nullable String accessKey,
        @Nullable String method,
        String operation,
        @Nullable String bucket,
        @Nullable String key,
        int status,
        @Nullable String error,
        long receivedBytes,
        long sentBytes,
        long micros,
        @Nullable String userAgent) {}
