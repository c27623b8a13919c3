package io.octavo.gateway.policy;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.octavo.gateway.request.SavedText;
import io.octavo.storage.bytes.Bytes;
import java.nio.charset.Charset;
import java.util.Objects;

/** The text of a policy, whichever editor saved it. */
public final class PolicyText {
    /** AWS's limit on a bucket's policy. It counts the cleaned text. */
    public static final int BYTES_MAX = 20 * 1024;

    /** Room for the longest policy in UTF-32 with CRLF. */
    public static final int SENT_BYTES_MAX = 8 * BYTES_MAX + 4;

    private PolicyText() {}

    /** The same text in UTF-8, without a byte order mark, and with lines that end in a line feed. */
    public static Bytes clean(Bytes sent) {
        Charset charset = Objects.requireNonNullElse(SavedText.evidentCharset(sent), UTF_8);
        String text = SavedText.decode(sent, charset);
        if (text == null) {
            throw Policy.malformed("its text is not valid " + charset + ". Save it as UTF-8.");
        }
        Bytes clean = Bytes.utf8(text.replaceAll("\r\n?", "\n"));
        if (clean.length() > BYTES_MAX) {
            throw Policy.malformed("it has " + clean.length() + " bytes, and may have at most " + BYTES_MAX + ".");
        }
        return clean;
    }
}
