package io.octavo.gateway.bucket;

import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import java.util.regex.Pattern;

/** AWS's rules for the name of a new bucket, which make it usable as part of a host name. */
public final class BucketNames {
    private static final Pattern LABELS =
            Pattern.compile("[a-z0-9]([a-z0-9-]*[a-z0-9])?(\\.[a-z0-9]([a-z0-9-]*[a-z0-9])?)*");
    private static final Pattern IP_ADDRESS = Pattern.compile("\\d+\\.\\d+\\.\\d+\\.\\d+");

    private BucketNames() {}

    public static void check(String name) {
        if (name.length() < 3 || name.length() > 63) {
            throw invalid(name, "must have 3 to 63 characters");
        }
        if (!LABELS.matcher(name).matches()) {
            throw invalid(name, "must be lower-case letters and digits, with hyphens or single dots between them");
        }
        if (IP_ADDRESS.matcher(name).matches()) {
            throw invalid(name, "must not look like an IP address");
        }
    }

    private static S3Exception invalid(String name, String rule) {
        return S3Error.INVALID_BUCKET_NAME
                .exception("A bucket's name " + rule + ".")
                .withDetail("BucketName", name);
    }
}
