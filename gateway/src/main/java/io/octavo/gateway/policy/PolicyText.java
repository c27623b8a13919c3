package io.octavo.gateway.policy;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.octavo.storage.bytes.Bytes;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** The text of a policy, whichever editor saved it. */
public final class PolicyText {
    /** AWS's limit on a bucket's policy. It counts the cleaned text. */
    public static final int BYTES_MAX = 20 * 1024;

    /** Room for the longest policy in UTF-32 with CRLF. */
    public static final int SENT_BYTES_MAX = 8 * BYTES_MAX + 4;

    private PolicyText() {}

    /** The same text in UTF-8, without a byte order mark, and with lines that end in a line feed. */
    public static Bytes clean(Bytes sent) {
        Charset charset = charsetOf(sent);
        String text;
        try {
            text = charset.newDecoder().decode(sent.toBuffer()).toString();
        } catch (CharacterCodingException _) {
            throw Policy.malformed("its text is not valid " + charset + ". Save it as UTF-8.");
        }
        Bytes clean = Bytes.utf8((text.startsWith("\uFEFF") ? text.substring(1) : text).replaceAll("\r\n?", "\n"));
        if (clean.length() > BYTES_MAX) {
            throw Policy.malformed("it has " + clean.length() + " bytes, and may have at most " + BYTES_MAX + ".");
        }
        return clean;
    }

    /** A policy starts with ASCII, so without a mark the zeros among its first bytes give the encoding away. */
    private static Charset charsetOf(Bytes sent) {
        if (sent.length() < 4) {
            return UTF_8;
        }
        int start = sent.toBuffer().getInt();
        if (start >>> 16 == 0) {
            return StandardCharsets.UTF_32BE;
        }
        if ((start & 0xFFFF) == 0) {
            return StandardCharsets.UTF_32LE;
        }
        if (start >>> 16 == 0xFEFF || sent.get(0) == 0) {
            return StandardCharsets.UTF_16BE;
        }
        return start >>> 16 == 0xFFFE || sent.get(1) == 0 ? StandardCharsets.UTF_16LE : UTF_8;
    }
}
