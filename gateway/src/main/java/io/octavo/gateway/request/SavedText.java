package io.octavo.gateway.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.octavo.storage.bytes.Bytes;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Text as editors save it: in any encoding of Unicode, with or without a byte order mark. It must start with ASCII. */
public final class SavedText {
    private SavedText() {}

    /** The encoding that the mark names or that the zeros among the first bytes give away, or null if neither tells. */
    public static @Nullable Charset evidentCharset(Bytes saved) {
        if (saved.length() < Integer.BYTES) {
            return null;
        }
        int start = saved.toBuffer().getInt();
        if (start >>> 16 == 0) {
            return StandardCharsets.UTF_32BE;
        }
        if ((start & 0xFFFF) == 0) {
            return StandardCharsets.UTF_32LE;
        }
        if (start >>> 16 == 0xFEFF || saved.get(0) == 0) {
            return StandardCharsets.UTF_16BE;
        }
        if (start >>> 16 == 0xFFFE || saved.get(1) == 0) {
            return StandardCharsets.UTF_16LE;
        }
        return start >>> 8 == 0xEFBBBF ? UTF_8 : null;
    }

    /** The text without its mark, in its evident encoding or else UTF-8. What cannot be decoded becomes U+FFFD. */
    public static String lenient(Bytes saved) {
        String text = Objects.requireNonNullElse(evidentCharset(saved), UTF_8)
                .decode(saved.toBuffer())
                .toString();
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    /** The text without its mark, or null if the bytes are not of this encoding. */
    public static @Nullable String decode(Bytes saved, Charset charset) {
        try {
            String text = charset.newDecoder().decode(saved.toBuffer()).toString();
            return text.startsWith("\uFEFF") ? text.substring(1) : text;
        } catch (CharacterCodingException _) {
            return null;
        }
    }
}
