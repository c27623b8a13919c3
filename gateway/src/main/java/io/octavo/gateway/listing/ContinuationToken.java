package io.octavo.gateway.listing;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.octavo.gateway.error.S3Exception;
import java.util.Base64;

/** Where the next page starts: a version character, then the last key or prefix of this page in URL-safe base64. */
final class ContinuationToken {
    private static final String VERSION = "1";

    private ContinuationToken() {}

    static String encode(String after) {
        return VERSION + Base64.getUrlEncoder().withoutPadding().encodeToString(after.getBytes(UTF_8));
    }

    static String decode(String token) {
        try {
            String after = new String(Base64.getUrlDecoder().decode(token.substring(VERSION.length())), UTF_8);
            if (encode(after).equals(token)) {
                return after;
            }
            throw invalid(token);
        } catch (IllegalArgumentException _) {
            throw invalid(token);
        }
    }

    private static S3Exception invalid(String token) {
        return S3Exception.invalidArgument("continuation-token", token, "No listing gave this continuation token.");
    }
}
