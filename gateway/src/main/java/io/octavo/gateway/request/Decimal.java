package io.octavo.gateway.request;

/** Counts as HTTP spells them: ASCII digits and nothing else, where {@link Long#parseLong} also takes signs. */
public final class Decimal {
    private static final int DIGITS_MAX = 18;

    private Decimal() {}

    /** The number, or -1 if the text is not one of at most 18 digits. */
    public static long parse(String text) {
        if (text.isEmpty() || text.length() > DIGITS_MAX) {
            return -1;
        }
        long value = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c < '0' || c > '9') {
                return -1;
            }
            value = value * 10 + (c - '0');
        }
        return value;
    }
}
