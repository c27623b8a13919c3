package io.octavo.gateway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.octavo.cluster.encryption.StoreKey;
import io.octavo.gateway.request.SavedText;
import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/**
 * Reads the file of {@code --key-file}. Text is the same key however an editor has saved it, so its encoding and its
 * white space do not count. Anything else is taken byte for byte.
 */
final class KeyFile {
    private static final int BYTES_MAX = 4096;

    private KeyFile() {}

    /** Throws {@link IllegalArgumentException} for a file that cannot be a key, and never quotes it. */
    static StoreKey read(Path file) {
        byte[] content;
        try (InputStream in = Files.newInputStream(file)) {
            content = in.readNBytes(BYTES_MAX + 1);
        } catch (IOException failure) {
            throw new IllegalArgumentException(
                    "--key-file " + file + " cannot be read ("
                            + failure.getClass().getSimpleName() + ")",
                    failure);
        }
        Bytes secret = secretIn(Bytes.wrap(content));
        if (secret.length() < StoreKey.SECRET_BYTES_MIN || content.length > BYTES_MAX) {
            throw new IllegalArgumentException(
                    "--key-file %s must hold %d to %d random bytes or characters; 'openssl rand -hex 32' makes a key"
                            .formatted(file, StoreKey.SECRET_BYTES_MIN, BYTES_MAX));
        }
        return new StoreKey(secret);
    }

    private static Bytes secretIn(Bytes content) {
        Charset encoding = Objects.requireNonNullElse(SavedText.evidentCharset(content), UTF_8);
        String text = SavedText.decode(content, encoding);
        if (text == null) {
            return content;
        }
        String key = text.replaceAll("[\\h\\v\\u200B\\uFEFF]", "");
        // Random bytes often pass for UTF-16, so beyond ASCII that needs its mark.
        boolean isEvident =
                encoding.equals(UTF_8) || encoding.decode(content.toBuffer()).charAt(0) == '\uFEFF';
        return key.matches(isEvident ? "\\P{Cc}*" : "\\p{Graph}*") ? Bytes.utf8(key) : content;
    }
}
