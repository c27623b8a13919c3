package io.octavo.gateway.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.HexFormat;

/** Percent-encoding of UTF-8, as S3 uses it in paths, queries, signatures and listings. */
public final class PercentEncoding {
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private PercentEncoding() {}

    /** Escapes all but letters, digits and {@code -._~}. A space is {@code %20}. */
    public static String encode(String text) {
        return escape(text, false);
    }

    /** As {@link #encode}, but slashes stay. */
    public static String encodePath(String text) {
        return escape(text, true);
    }

    /**
     * Decodes raw text, one byte in each char. A plus sign stays.
     *
     * @throws S3Exception if an escape is ill-formed or the bytes are not UTF-8
     */
    public static String decode(String raw) {
        if (isPlainAscii(raw)) {
            return raw;
        }
        ByteBuffer bytes = ByteBuffer.allocate(raw.length());
        int position = 0;
        while (position < raw.length()) {
            char c = raw.charAt(position);
            if (c == '%' && isHexDigitAt(raw, position + 1) && isHexDigitAt(raw, position + 2)) {
                bytes.put((byte) HexFormat.fromHexDigits(raw, position + 1, position + 3));
                position += 3;
            } else if (c != '%' && c <= 0xFF) {
                bytes.put((byte) c);
                position++;
            } else {
                throw undecodable(raw);
            }
        }
        try {
            return UTF_8.newDecoder().decode(bytes.flip()).toString();
        } catch (CharacterCodingException _) {
            throw undecodable(raw);
        }
    }

    /** As {@link #decode}, but a plus sign is a space. */
    public static String decodeQuery(String raw) {
        return decode(raw.replace('+', ' '));
    }

    private static String escape(String text, boolean keepSlashes) {
        int plain = 0;
        while (plain < text.length() && stays(text.charAt(plain), keepSlashes)) {
            plain++;
        }
        if (plain == text.length()) {
            return text;
        }
        StringBuilder out = new StringBuilder(text.length() + 16);
        for (byte b : text.getBytes(UTF_8)) {
            if (stays(b, keepSlashes)) {
                out.append((char) b);
            } else {
                out.append('%').append(HEX.toHighHexDigit(b)).append(HEX.toLowHexDigit(b));
            }
        }
        return out.toString();
    }

    private static boolean stays(int c, boolean keepSlashes) {
        return (c >= 'a' && c <= 'z')
                || (c >= 'A' && c <= 'Z')
                || (c >= '0' && c <= '9')
                || c == '-'
                || c == '.'
                || c == '_'
                || c == '~'
                || (c == '/' && keepSlashes);
    }

    private static boolean isPlainAscii(String raw) {
        for (int i = 0; i < raw.length(); i++) {
            if (raw.charAt(i) == '%' || raw.charAt(i) > 0x7F) {
                return false;
            }
        }
        return true;
    }

    private static boolean isHexDigitAt(String raw, int index) {
        return index < raw.length() && HexFormat.isHexDigit(raw.charAt(index));
    }

    private static S3Exception undecodable(String raw) {
        return S3Error.INVALID_URI.exception().withDetail("URI", raw);
    }
}
