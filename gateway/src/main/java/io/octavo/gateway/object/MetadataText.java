package io.octavo.gateway.object;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;

/**
 * User metadata between headers and text. What is not ASCII goes out as RFC 2047 encoded words. Encoded words that a
 * client sends are ASCII, so they come back exactly as they were sent.
 */
final class MetadataText {
    /** Keeps an encoded word within the 75 characters that the RFC allows. */
    private static final int WORD_BYTES_MAX = 45;

    private MetadataText() {}

    /** Reads a header's bytes as UTF-8 if they are that, and otherwise as ISO-8859-1. */
    static String fromHeader(String raw) {
        if (isPrintableAscii(raw)) {
            return raw;
        }
        try {
            return UTF_8.newDecoder()
                    .decode(ByteBuffer.wrap(raw.getBytes(StandardCharsets.ISO_8859_1)))
                    .toString();
        } catch (CharacterCodingException _) {
            return raw;
        }
    }

    static String toHeader(String text) {
        if (isPrintableAscii(text)) {
            return text;
        }
        byte[] utf8 = text.getBytes(UTF_8);
        List<String> words = new ArrayList<>();
        int start = 0;
        while (start < utf8.length) {
            int end = Math.min(utf8.length, start + WORD_BYTES_MAX);
            while (end < utf8.length && isContinuation(utf8[end])) {
                end--;
            }
            words.add("=?UTF-8?B?" + Base64.getEncoder().encodeToString(Arrays.copyOfRange(utf8, start, end)) + "?=");
            start = end;
        }
        return String.join(" ", words);
    }

    private static boolean isContinuation(byte utf8) {
        return (utf8 & 0xC0) == 0x80;
    }

    private static boolean isPrintableAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if ((text.charAt(i) < ' ' && text.charAt(i) != '\t') || text.charAt(i) > '~') {
                return false;
            }
        }
        return true;
    }
}
