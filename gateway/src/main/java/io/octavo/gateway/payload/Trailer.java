package io.octavo.gateway.payload;

import io.octavo.cluster.digest.Checksum;
import io.octavo.cluster.digest.ChecksumAlgorithm;
import io.octavo.gateway.auth.SignatureChain;
import io.octavo.gateway.checksum.ChecksumText;
import io.octavo.gateway.error.S3Error;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What follows the last chunk of an aws-chunked body: perhaps a checksum, perhaps a signature, and an empty line. */
final class Trailer {
    private static final String SIGNATURE_FIELD = "x-amz-trailer-signature";
    private static final int LINES_MAX = 8;

    private Trailer() {}

    /**
     * Reads to the end of the body.
     *
     * @param announced the algorithm of the checksum that must be there, or null if none may be
     * @param signatures null if the trailer is not signed
     */
    static @Nullable Checksum read(
            LineReader in, @Nullable ChecksumAlgorithm announced, @Nullable SignatureChain signatures) {
        Map<String, String> fields = readFields(in);
        String signedFields = "";
        Checksum checksum = null;
        if (announced != null) {
            String name = ChecksumText.header(announced);
            String value = take(fields, name);
            signedFields = name + ':' + value + '\n';
            checksum = ChecksumText.parsePlain(announced, value);
        }
        if (signatures != null) {
            signatures.verifyTrailer(signedFields, take(fields, SIGNATURE_FIELD));
        }
        if (!fields.isEmpty()) {
            throw S3Error.MALFORMED_TRAILER.exception(
                    "The trailer has fields that x-amz-trailer did not announce: " + fields.keySet());
        }
        return checksum;
    }

    /** Bare line feeds and further empty lines are allowed, since minio-go writes both. */
    private static Map<String, String> readFields(LineReader in) {
        Map<String, String> fields = new LinkedHashMap<>();
        String last = "";
        int count = 0;
        for (String line = in.line(); !line.isEmpty(); line = in.line()) {
            if (++count > LINES_MAX) {
                throw S3Error.MALFORMED_TRAILER.exception("The trailer has too many lines.");
            }
            if (line.endsWith("\n") && !line.isBlank()) {
                addField(fields, line);
            }
            last = line;
        }
        if (!last.isBlank() || !last.endsWith("\n")) {
            throw S3Error.INCOMPLETE_BODY.exception("The aws-chunked body does not end with an empty line.");
        }
        return fields;
    }

    private static void addField(Map<String, String> fields, String line) {
        int colon = line.indexOf(':');
        if (colon < 0) {
            throw S3Error.MALFORMED_TRAILER.exception("A line of the trailer is not of the form name:value.");
        }
        String name = line.substring(0, colon).trim().toLowerCase(Locale.ROOT);
        if (fields.put(name, line.substring(colon + 1).trim()) != null) {
            throw S3Error.MALFORMED_TRAILER.exception("The trailer has " + name + " twice.");
        }
    }

    private static String take(Map<String, String> fields, String name) {
        String value = fields.remove(name);
        if (value == null) {
            throw S3Error.MALFORMED_TRAILER.exception("The trailer lacks " + name + ".");
        }
        return value;
    }
}
