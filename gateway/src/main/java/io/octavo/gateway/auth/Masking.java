package io.octavo.gateway.auth;

import io.octavo.gateway.request.RawText;
import java.util.regex.Pattern;

/** Takes the secrets out of a signed text that goes back to a client, since clients and proxies log errors. */
final class Masking {
    /** Stands for a form's policy, whose conditions repeat the form's secrets in base64. */
    static final String FORM_POLICY = "(the form's policy field)";

    private static final String NAME = "x-amz-(?:security-token|(?:copy-source-)?server-side-encryption-customer-key)";
    private static final Pattern HEADER = Pattern.compile("(?i)(\n" + NAME + ":)[^\n]*");
    private static final Pattern PARAMETER = Pattern.compile("(?i)([\n&]" + NAME + "=)[^\n&]*");
    private static final String MASKED = "$1(hidden)";

    private Masking() {}

    /** The text of a canonical request or of a string to sign, which is given as raw text. */
    static String shown(String signed) {
        String withoutHeaders = HEADER.matcher(signed).replaceAll(MASKED);
        return RawText.toText(PARAMETER.matcher(withoutHeaders).replaceAll(MASKED));
    }
}
