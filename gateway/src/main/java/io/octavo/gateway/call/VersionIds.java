package io.octavo.gateway.call;

import io.octavo.gateway.error.S3Exception;
import org.jspecify.annotations.Nullable;

/** The version ids of a bucket without versioning, where each object is its key's null version. */
public final class VersionIds {
    public static final String NULL = "null";

    private VersionIds() {}

    public static void check(@Nullable String versionId) {
        if (versionId != null && !versionId.equals(NULL)) {
            throw S3Exception.invalidArgument("versionId", versionId, "The bucket has no versions other than null.");
        }
    }
}
