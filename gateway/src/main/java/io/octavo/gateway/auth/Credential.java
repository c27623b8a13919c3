package io.octavo.gateway.auth;

import io.octavo.gateway.error.S3Error;

/**
 * The credential of Signature Version 4.
 *
 * @param scope {@code DATE/REGION/SERVICE/aws4_request}, with any region
 */
record Credential(String keyId, String scope) {
    static final String S3 = "s3";
    private static final int DATE_LENGTH = 8;

    /** Bounds what a stranger can put into the cache of signing keys. */
    private static final int SCOPE_LENGTH_MAX = 256;

    /**
     * Reads from the right, since a key's id may hold slashes.
     *
     * @param timestamp the request's, which must be of the scope's day
     * @param error what an ill-formed credential is called in the place where this one was found
     */
    static Credential parse(String text, String timestamp, String service, S3Error error) {
        String suffix = "/" + service + "/aws4_request";
        int beforeRegion = text.endsWith(suffix) ? text.lastIndexOf('/', text.length() - suffix.length() - 1) : -1;
        int beforeDate = beforeRegion - DATE_LENGTH - 1;
        if (beforeDate < 1 || text.charAt(beforeDate) != '/' || text.length() - beforeDate > SCOPE_LENGTH_MAX) {
            throw error.exception("The credential must have the form KEY/YYYYMMDD/REGION" + suffix + ".");
        }
        if (!text.regionMatches(beforeDate + 1, timestamp, 0, DATE_LENGTH)) {
            throw error.exception("The credential's date is not the day of the request's time, " + timestamp + ".");
        }
        return new Credential(text.substring(0, beforeDate), text.substring(beforeDate + 1));
    }
}
