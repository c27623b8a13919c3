package io.octavo.gateway.auth;

import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.request.Decimal;
import io.octavo.gateway.request.HttpDates;
import io.octavo.gateway.request.RequestHead;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a request says about its own Version 4 signature: well-formed, but not yet verified.
 *
 * @param timestamp {@code time} as it is signed
 * @param lifetime how long a presigned URL is good; null for a signature in a header
 * @param payloadHashes what may have been signed in place of the body, the likeliest first
 */
record ClaimV4(
        Credential credential,
        Instant time,
        String timestamp,
        @Nullable Duration lifetime,
        List<String> signedHeaders,
        List<String> payloadHashes,
        String signature) {
    static final String ALGORITHM = "AWS4-HMAC-SHA256";
    static final String HEADER_PREFIX = ALGORITHM + " ";
    static final String SIGNATURE_PARAMETER = "X-Amz-Signature";
    static final String PAYLOAD_HASH_HEADER = "x-amz-content-sha256";

    static final String UNSIGNED_PAYLOAD = "UNSIGNED-PAYLOAD";
    private static final Duration LIFETIME_MAX = Duration.ofDays(7);

    static boolean isInQuery(RequestHead head) {
        return head.hasParameter("X-Amz-Algorithm")
                || head.hasParameter("X-Amz-Credential")
                || head.hasParameter(SIGNATURE_PARAMETER);
    }

    static ClaimV4 fromHeader(RequestHead head, String authorization, String service, @Nullable String payloadHash) {
        List<String> components = split(authorization.substring(HEADER_PREFIX.length()), ',');
        String credential = component(components, "Credential=");
        String signedHeaders = component(components, "SignedHeaders=");
        String signature = component(components, "Signature=");

        if (payloadHash == null) {
            throw S3Error.INVALID_REQUEST.exception("Signature Version 4 needs the header x-amz-content-sha256.");
        }
        Instant time = Validity.signingTime(head.sentHeaders());
        String timestamp = HttpDates.formatCompact(time);
        return new ClaimV4(
                Credential.parse(credential, timestamp, service, S3Error.AUTHORIZATION_HEADER_MALFORMED),
                time,
                timestamp,
                null,
                split(signedHeaders, ';'),
                List.of(payloadHash),
                signature);
    }

    static ClaimV4 fromQuery(RequestHead head) {
        S3Error illFormed = S3Error.AUTHORIZATION_QUERY_PARAMETERS_ERROR;
        if (!parameter(head, "X-Amz-Algorithm").equals(ALGORITHM)) {
            throw illFormed.exception("X-Amz-Algorithm must be " + ALGORITHM + ".");
        }
        String timestamp = parameter(head, "X-Amz-Date");
        Instant time = HttpDates.parseCompact(timestamp);
        if (time == null) {
            throw illFormed.exception("X-Amz-Date must have the form YYYYMMDDTHHMMSSZ.");
        }
        String expires = parameter(head, "X-Amz-Expires");
        if (expires.startsWith("-") && Decimal.parse(expires.substring(1)) >= 0) {
            // The signer was asked for a time in the past.
            throw Validity.expired();
        }
        long seconds = Decimal.parse(expires);
        if (seconds < 0 || seconds > LIFETIME_MAX.toSeconds()) {
            throw illFormed.exception("X-Amz-Expires must be a number of seconds from 0 to 604800, which is a week.");
        }
        // Presigners that are given a body's hash disagree on whether it takes the place of UNSIGNED-PAYLOAD.
        String payloadHash = head.header(PAYLOAD_HASH_HEADER);
        return new ClaimV4(
                Credential.parse(parameter(head, "X-Amz-Credential"), timestamp, Credential.S3, illFormed),
                time,
                timestamp,
                Duration.ofSeconds(seconds),
                split(parameter(head, "X-Amz-SignedHeaders"), ';'),
                payloadHash == null ? List.of(UNSIGNED_PAYLOAD) : List.of(UNSIGNED_PAYLOAD, payloadHash),
                parameter(head, SIGNATURE_PARAMETER));
    }

    private static String parameter(RequestHead head, String name) {
        String value = head.parameter(name);
        if (value == null) {
            throw S3Error.AUTHORIZATION_QUERY_PARAMETERS_ERROR.exception(
                    "A presigned URL needs the parameter " + name + ".");
        }
        return value;
    }

    private static String component(List<String> components, String prefix) {
        if (components.size() == 3) {
            for (String component : components) {
                if (component.startsWith(prefix)) {
                    return component.substring(prefix.length());
                }
            }
        }
        throw S3Error.AUTHORIZATION_HEADER_MALFORMED.exception(
                "The Authorization header needs Credential, SignedHeaders and Signature, once each, with commas between.");
    }

    private static List<String> split(String text, char separator) {
        List<String> pieces = new ArrayList<>();
        for (int start = 0; start <= text.length(); ) {
            int found = text.indexOf(separator, start);
            int end = found < 0 ? text.length() : found;
            pieces.add(text.substring(start, end).trim());
            start = end + 1;
        }
        return pieces;
    }
}
