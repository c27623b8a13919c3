package io.octavo.gateway.xml;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.octavo.storage.bytes.Bytes;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Builds one document. Element names are the caller's ASCII constants; all text is escaped. */
public final class XmlWriter {
    private static final String DECLARATION = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
    private static final String NAMESPACE = "http://s3.amazonaws.com/doc/2006-03-01/";

    private final Deque<String> open = new ArrayDeque<>();
    private byte[] bytes = new byte[1024];
    private int length;

    private XmlWriter() {
        ascii(DECLARATION);
    }

    /** The namespace is the first attribute of an unprefixed root, because s3cmd strips it with a pattern. */
    public static XmlWriter document(String root) {
        return document(root, NAMESPACE);
    }

    /** A document of another service than S3. */
    public static XmlWriter document(String root, String namespace) {
        return new XmlWriter().start(root, "xmlns=\"" + namespace + '"');
    }

    /** For errors and the answer to a form, which have none at AWS. */
    public static XmlWriter withoutNamespace(String root) {
        return new XmlWriter().start(root);
    }

    public XmlWriter start(String name) {
        open.push(name);
        return openingTag(name);
    }

    /** Opens an element with constant attributes, which are written as they are given. */
    public XmlWriter start(String name, String attributes) {
        open.push(name);
        return openingTag(name + ' ' + attributes);
    }

    public XmlWriter end() {
        return closingTag(open.pop());
    }

    /** Writes nothing if the text is null. */
    public XmlWriter element(String name, @Nullable String text) {
        return text == null ? this : openingTag(name).text(text).closingTag(name);
    }

    public XmlWriter element(String name, long number) {
        return openingTag(name).ascii(Long.toString(number)).closingTag(name);
    }

    public XmlWriter element(String name, boolean flag) {
        return openingTag(name).ascii(Boolean.toString(flag)).closingTag(name);
    }

    /** Writes a time as {@code 2009-10-12T17:50:30.000Z}, in whole seconds so that it agrees with Last-Modified. */
    public XmlWriter element(String name, Instant time) {
        LocalDateTime utc = LocalDateTime.ofEpochSecond(time.getEpochSecond(), 0, ZoneOffset.UTC);
        openingTag(name).reserve(19);
        twoDigits(utc.getYear() / 100).twoDigits(utc.getYear() % 100).put('-');
        twoDigits(utc.getMonthValue()).put('-').twoDigits(utc.getDayOfMonth()).put('T');
        twoDigits(utc.getHour()).put(':').twoDigits(utc.getMinute()).put(':').twoDigits(utc.getSecond());
        return ascii(".000Z").closingTag(name);
    }

    public XmlWriter etag(String unquoted) {
        return ascii("<ETag>&quot;").text(unquoted).ascii("&quot;</ETag>");
    }

    public XmlWriter text(String text) {
        byte[] utf8 = text.getBytes(UTF_8);
        int plainFrom = 0;
        for (int i = 0; i < utf8.length; i++) {
            byte next = utf8[i];
            if ((next >= 0 && next < ' ') || next == '&' || next == '<' || next == '>' || next == '"') {
                append(utf8, plainFrom, i).ascii(reference(next));
                plainFrom = i + 1;
            }
        }
        return append(utf8, plainFrom, utf8.length);
    }

    /** Closes every open element. */
    public Bytes finish() {
        while (!open.isEmpty()) {
            end();
        }
        return Bytes.wrap(bytes, 0, length);
    }

    /** Control characters become references, as at AWS: a parser would turn a bare carriage return into a newline. */
    private static String reference(byte character) {
        return switch (character) {
            case '&' -> "&amp;";
            case '<' -> "&lt;";
            case '>' -> "&gt;";
            case '"' -> "&quot;";
            default -> "&#x" + Integer.toHexString(character) + ';';
        };
    }

    private XmlWriter openingTag(String name) {
        return reserve(name.length() + 2).put('<').put(name).put('>');
    }

    private XmlWriter closingTag(String name) {
        return reserve(name.length() + 3).put('<').put('/').put(name).put('>');
    }

    private XmlWriter ascii(String text) {
        return reserve(text.length()).put(text);
    }

    private XmlWriter append(byte[] source, int from, int to) {
        reserve(to - from);
        System.arraycopy(source, from, bytes, length, to - from);
        length += to - from;
        return this;
    }

    private XmlWriter twoDigits(int number) {
        return put((char) ('0' + number / 10)).put((char) ('0' + number % 10));
    }

    @SuppressWarnings("deprecation") // It drops each character's high byte, which for ASCII is a plain array copy.
    private XmlWriter put(String ascii) {
        ascii.getBytes(0, ascii.length(), bytes, length);
        length += ascii.length();
        return this;
    }

    private XmlWriter put(char ascii) {
        bytes[length++] = (byte) ascii;
        return this;
    }

    private XmlWriter reserve(int count) {
        if (length + count > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(length + count, bytes.length * 2));
        }
        return this;
    }
}
