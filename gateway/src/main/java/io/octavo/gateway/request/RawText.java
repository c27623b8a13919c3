package io.octavo.gateway.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.StandardCharsets;

/** Converts between text and the raw form in which HTTP carries its UTF-8: one byte in each char. */
public final class RawText {
    private RawText() {}

    public static String of(String text) {
        return new String(text.getBytes(UTF_8), StandardCharsets.ISO_8859_1);
    }

    /** Bytes that are not UTF-8 become U+FFFD. */
    public static String toText(String raw) {
        return new String(raw.getBytes(StandardCharsets.ISO_8859_1), UTF_8);
    }
}
