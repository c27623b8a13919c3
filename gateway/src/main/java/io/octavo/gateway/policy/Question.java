package io.octavo.gateway.policy;

import org.jspecify.annotations.Nullable;

/**
 * One thing that a request wants to do.
 *
 * @param asker null for an anonymous caller
 * @param resource an ARN
 */
public record Question(@Nullable Asker asker, Permission permission, String resource, Facts facts) {
    /** What the ARN of a bucket starts with. */
    public static final String ARN_PREFIX = "arn:aws:s3:::";
}
