package io.octavo.gateway.access;

import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.UserId;
import org.jspecify.annotations.Nullable;

/**
 * A question for the authorizer.
 *
 * @param user null for an anonymous caller
 * @param bucket null if the operation concerns no existing bucket
 * @param key empty if it concerns no single object
 */
public record AccessRequest(
        @Nullable UserId user,
        Permission permission,
        @Nullable Bucket bucket,
        String key) {}
