package io.octavo.gateway.form;

import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What the signer of a form allows it to upload, and until when. */
record PostPolicy(Instant expiration, List<Match> matches, SizeRange sizes) {
    static final String IGNORED_PREFIX = "x-ignore-";

    /** A checksum needs no condition: it can only get an upload refused, and the signer has not seen the file. */
    private static final String CHECKSUM_PREFIX = "x-amz-checksum-";

    /** The fields that cannot be in the policy, since they are made from it, and the one that names its signer. */
    private static final Set<String> EXEMPT = Set.of("policy", "signature", "x-amz-signature", "awsaccesskeyid");

    /**
     * A condition on a field.
     *
     * @param field in lower case
     * @param prefix whether the field has only to start with the value
     */
    record Match(String field, String value, boolean prefix) {
        boolean allows(String actual) {
            if (!prefix) {
                return actual.equals(value);
            }
            // Browsers obey the last type of a list, so "image/png, text/html" must not pass for an image.
            return field.equals("content-type")
                    ? Arrays.stream(actual.split(",", -1))
                            .allMatch(type -> type.trim().startsWith(value))
                    : actual.startsWith(value);
        }

        @Override
        public String toString() {
            return "[\"" + (prefix ? "starts-with" : "eq") + "\", \"$" + field + "\", \"" + value + "\"]";
        }
    }

    /**
     * Throws {@code AccessDenied} unless the policy is in force, each condition holds and each field has a condition. A
     * field that is absent counts as empty.
     *
     * @param fields by lower-case name, with the bucket among them
     */
    void enforce(Map<String, String> fields, Instant now) {
        if (!now.isBefore(expiration)) {
            throw denied("Policy expired.");
        }
        Set<String> uncovered = new LinkedHashSet<>(fields.keySet());
        uncovered.removeIf(
                name -> EXEMPT.contains(name) || name.startsWith(IGNORED_PREFIX) || name.startsWith(CHECKSUM_PREFIX));
        for (Match match : matches) {
            if (!match.allows(fields.getOrDefault(match.field(), ""))) {
                throw denied("Policy Condition failed: " + match);
            }
            uncovered.remove(match.field());
        }
        if (!uncovered.isEmpty()) {
            throw denied("Extra input fields: " + String.join(", ", uncovered));
        }
    }

    /** The words are AWS's, because upload widgets look for them to know that they need a new policy. */
    private static S3Exception denied(String cause) {
        return S3Error.ACCESS_DENIED.exception("Invalid according to Policy: " + cause);
    }
}
