package io.octavo.gateway.form;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.request.Body;
import io.octavo.gateway.request.PercentEncoding;
import io.octavo.gateway.request.RawText;
import io.octavo.storage.bytes.Bytes;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads multipart/form-data in the order that S3 demands: the fields, which are held, then the file, which streams. */
final class FormReader {
    /** AWS's limit on what comes before the file. What comes after it gets as much again. */
    static final int FIELDS_LENGTH_MAX = 20 * 1024;

    private static final String FILE_FIELD = "file";
    private static final String UTF8_PREFIX = "utf-8''";
    private static final int BOUNDARY_LENGTH_MAX = 200;
    private static final byte[] CRLF = {'\r', '\n'};
    private static final byte[] CLOSE = {'-', '-'};

    private final DelimitedBody in;
    private final byte[] delimiter;
    private long positionMax = FIELDS_LENGTH_MAX;
    private boolean ended;

    /**
     * What comes before the file's bytes.
     *
     * @param fields by lower-case name
     * @param filename without directories; empty if the browser gave none
     */
    record Prelude(Map<String, String> fields, String filename) {}

    /** Reads nothing yet. */
    FormReader(@Nullable String contentType, Body raw) {
        HeaderValue type = HeaderValue.parse(contentType == null ? "" : contentType);
        if (!type.type().equals("multipart/form-data")) {
            throw S3Error.PRECONDITION_FAILED
                    .exception()
                    .withDetail("Condition", "A POST upload must be multipart/form-data.");
        }
        String boundary = type.parameters().getOrDefault("boundary", "");
        if (boundary.isEmpty() || boundary.length() > BOUNDARY_LENGTH_MAX) {
            throw S3Error.MALFORMED_POST_REQUEST.exception(
                    "Content-Type needs a boundary of 1 to " + BOUNDARY_LENGTH_MAX + " characters.");
        }
        this.delimiter = ("\r\n--" + boundary).getBytes(StandardCharsets.ISO_8859_1);
        // The first boundary has no line before it to end.
        this.in = new DelimitedBody(Bytes.wrap(CRLF), raw);
    }

    Prelude readPrelude() {
        Map<String, String> fields = new LinkedHashMap<>();
        hold(delimiter);
        while (!in.skip(CLOSE)) {
            HeaderValue disposition = readPartHeaders();
            String name = nameOf(disposition);
            if (name.equals(FILE_FIELD)) {
                return new Prelude(fields, filenameOf(disposition));
            }
            fields.merge(
                    name, utf8(hold(delimiter), "The field " + name), (first, second) -> join(name, first, second));
        }
        throw S3Error.INCORRECT_NUMBER_OF_FILES_IN_POST_REQUEST.exception("The form has no field named file.");
    }

    /** The file as a {@link Body}, which ends only when the rest of the form has turned out to be whole. */
    @Nullable
    Bytes nextOfFile() {
        if (ended) {
            return null;
        }
        Bytes slice = in.until(delimiter);
        if (slice == null) {
            skipRest();
            ended = true;
        }
        return slice;
    }

    /** Fields after the file, such as a submit button, are ignored. A second file would be lost, so it is refused. */
    private void skipRest() {
        positionMax = in.position() + FIELDS_LENGTH_MAX;
        while (!in.skip(CLOSE)) {
            if (nameOf(readPartHeaders()).equals(FILE_FIELD)) {
                throw S3Error.INCORRECT_NUMBER_OF_FILES_IN_POST_REQUEST.exception();
            }
            hold(delimiter);
        }
        boolean more = true;
        while (more) {
            more = in.skipAny();
            requireWithinLimit();
        }
    }

    private HeaderValue readPartHeaders() {
        if (!readLine().isBlank()) {
            throw S3Error.MALFORMED_POST_REQUEST.exception("A boundary is not alone on its line.");
        }
        String disposition = "";
        for (String line = readLine(); !line.isEmpty(); line = readLine()) {
            int colon = line.indexOf(':');
            if (colon > 0 && line.substring(0, colon).equalsIgnoreCase("content-disposition")) {
                disposition = line.substring(colon + 1);
            }
        }
        return HeaderValue.parse(disposition);
    }

    private String readLine() {
        return utf8(hold(CRLF), "A header inside the form");
    }

    private byte[] hold(byte[] upTo) {
        ByteArrayOutputStream held = new ByteArrayOutputStream();
        for (Bytes slice = in.until(upTo); slice != null; slice = in.until(upTo)) {
            requireWithinLimit();
            held.write(slice.array(), slice.offset(), slice.length());
        }
        requireWithinLimit();
        return held.toByteArray();
    }

    private void requireWithinLimit() {
        if (in.position() > positionMax) {
            throw tooLong();
        }
    }

    static S3Exception tooLong() {
        return S3Error.MAX_POST_PRE_DATA_LENGTH_EXCEEDED.exception(
                "The form's fields may have at most " + FIELDS_LENGTH_MAX + " bytes.");
    }

    private static String nameOf(HeaderValue disposition) {
        String name = disposition.parameters().get("name");
        if (name == null || !disposition.type().equals("form-data")) {
            throw S3Error.MALFORMED_POST_REQUEST.exception(
                    "Each field needs a Content-Disposition of form-data with a name.");
        }
        return name.toLowerCase(Locale.ROOT);
    }

    /** .NET puts a name that is not ASCII into {@code filename*}. */
    private static String filenameOf(HeaderValue disposition) {
        String extended = disposition.parameters().getOrDefault("filename*", "");
        String path = extended.regionMatches(true, 0, UTF8_PREFIX, 0, UTF8_PREFIX.length())
                ? PercentEncoding.decode(RawText.of(extended.substring(UTF8_PREFIX.length())))
                : disposition.parameters().getOrDefault("filename", "");
        return path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
    }

    /** Metadata may repeat, as its headers may. Of any other field, nobody could say which value was meant. */
    private static String join(String name, String first, String second) {
        if (!name.startsWith("x-amz-meta-") && !name.startsWith(PostPolicy.IGNORED_PREFIX)) {
            throw S3Error.INVALID_ARGUMENT
                    .exception("The form has two fields named " + name + ".")
                    .withDetail("ArgumentName", name);
        }
        return first + "," + second;
    }

    private static String utf8(byte[] bytes, String what) {
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException _) {
            throw S3Error.MALFORMED_POST_REQUEST.exception(
                    what + " is not UTF-8. Give the form accept-charset=\"UTF-8\".");
        }
    }
}
