package io.octavo.gateway.form;

import io.octavo.gateway.error.S3Error;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/**
 * A header of the form {@code type; name=value; name="value"}.
 *
 * @param type in lower case
 * @param parameters by lower-case name
 */
record HeaderValue(String type, Map<String, String> parameters) {
    static HeaderValue parse(String text) {
        Map<String, String> parameters = new HashMap<>();
        int typeEnd = semicolonOrEnd(text, 0);
        int position = typeEnd;
        while (position < text.length()) {
            int end = semicolonOrEnd(text, position + 1);
            int equals = text.indexOf('=', position, end);
            if (equals >= 0) {
                String value = text.substring(equals + 1, end).trim();
                if (value.startsWith("\"")) {
                    StringBuilder unquoted = new StringBuilder();
                    end = semicolonOrEnd(text, unquote(text, text.indexOf('"', equals), unquoted));
                    value = unquoted.toString();
                }
                parameters.putIfAbsent(lowerCase(text.substring(position + 1, equals)), value);
            }
            position = end;
        }
        return new HeaderValue(lowerCase(text.substring(0, typeEnd)), parameters);
    }

    /**
     * Copies a quoted string and returns where it closes. A backslash escapes only a quote or a backslash, since
     * browsers leave those of a Windows path as they are.
     */
    private static int unquote(String text, int openingQuote, StringBuilder out) {
        int position = openingQuote + 1;
        while (position < text.length()) {
            if (text.charAt(position) == '"') {
                return position;
            }
            if (text.startsWith("\\\"", position) || text.startsWith("\\\\", position)) {
                position++;
            }
            out.append(text.charAt(position++));
        }
        throw S3Error.MALFORMED_POST_REQUEST.exception("A quotation mark in a header is not closed.");
    }

    private static int semicolonOrEnd(String text, int from) {
        int semicolon = text.indexOf(';', from);
        return semicolon < 0 ? text.length() : semicolon;
    }

    private static String lowerCase(String text) {
        return text.trim().toLowerCase(Locale.ROOT);
    }
}
