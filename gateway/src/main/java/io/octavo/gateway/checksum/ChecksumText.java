package io.octavo.gateway.checksum;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.digest.Checksum;
import io.octavo.cluster.digest.ChecksumAlgorithm;
import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.request.Decimal;
import io.octavo.gateway.request.Headers;
import io.octavo.storage.bytes.Bytes;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Checksums as headers and XML spell them. The parsers refuse ill-formed text with {@code InvalidRequest}. */
public final class ChecksumText {
    public static final String ALGORITHM_HEADER = "x-amz-checksum-algorithm";
    public static final String TYPE_HEADER = "x-amz-checksum-type";

    private static final String HEADER_PREFIX = "x-amz-checksum-";
    private static final Set<String> SETTING_HEADERS = Set.of(ALGORITHM_HEADER, TYPE_HEADER, "x-amz-checksum-mode");
    private static final List<ChecksumAlgorithm> ALGORITHMS = List.of(ChecksumAlgorithm.values());
    private static final int PART_COUNT_DIGITS_MAX = 5;

    private ChecksumText() {}

    /** As in {@code x-amz-checksum-crc32}. */
    public static String header(ChecksumAlgorithm algorithm) {
        return HEADER_PREFIX + algorithm.name().toLowerCase(Locale.ROOT);
    }

    /** As in {@code ChecksumCRC32}. */
    public static String element(ChecksumAlgorithm algorithm) {
        return "Checksum" + algorithm.name();
    }

    /** Base64, followed by {@code -N} if it was taken over the checksums of N upload parts. */
    public static String format(Checksum checksum) {
        String base64 = Base64.getEncoder().encodeToString(checksum.value().toArray());
        return checksum.parts() == 0 ? base64 : base64 + "-" + checksum.parts();
    }

    public static String type(Checksum checksum) {
        return type(checksum.parts() > 0);
    }

    public static String type(boolean composite) {
        return composite ? "COMPOSITE" : "FULL_OBJECT";
    }

    /** The inverse of {@link #type(boolean)}. */
    public static boolean isComposite(String type) {
        boolean composite = type.equalsIgnoreCase(type(true));
        if (!composite && !type.equalsIgnoreCase(type(false))) {
            throw S3Error.INVALID_REQUEST.exception(
                    "The checksum type must be COMPOSITE or FULL_OBJECT, not " + type + ".");
        }
        return composite;
    }

    public static ChecksumAlgorithm parseAlgorithm(String name) {
        for (ChecksumAlgorithm algorithm : ALGORITHMS) {
            if (algorithm.name().equalsIgnoreCase(name)) {
                return algorithm;
            }
        }
        throw S3Error.INVALID_REQUEST.exception(
                "The checksum algorithm must be one of " + ALGORITHMS + ", not " + name + ".");
    }

    /** The algorithm whose value a header of this lower-case name carries, or null if it carries no checksum. */
    public static @Nullable ChecksumAlgorithm algorithmOfHeader(String name) {
        boolean carriesOne = name.startsWith(HEADER_PREFIX) && !SETTING_HEADERS.contains(name);
        return carriesOne ? parseAlgorithm(name.substring(HEADER_PREFIX.length())) : null;
    }

    /** The inverse of {@link #format}. */
    public static Checksum parse(ChecksumAlgorithm algorithm, String text) {
        int dash = text.indexOf('-');
        Bytes value = decode(algorithm, dash < 0 ? text : text.substring(0, dash));
        long parts = dash < 0 ? 0 : Decimal.parse(text.substring(dash + 1));
        if (value == null || (dash >= 0 && (parts < 1 || text.length() - dash - 1 > PART_COUNT_DIGITS_MAX))) {
            throw illFormed(algorithm);
        }
        return new Checksum(algorithm, value, (int) parts);
    }

    /** Reads a checksum of bytes, which has no {@code -N}. */
    public static Checksum parsePlain(ChecksumAlgorithm algorithm, String text) {
        Bytes value = decode(algorithm, text);
        if (value == null) {
            throw illFormed(algorithm);
        }
        return new Checksum(algorithm, value, 0);
    }

    /** Null unless the text is base64 of as many bytes as the algorithm gives. */
    public static @Nullable Bytes decode(ChecksumAlgorithm algorithm, String base64) {
        try {
            byte[] value = Base64.getDecoder().decode(base64);
            return value.length == Hasher.length(algorithm) ? Bytes.wrap(value) : null;
        } catch (IllegalArgumentException _) {
            return null;
        }
    }

    /** The one checksum among the headers, if there is one. It may end in {@code -N}. */
    public static @Nullable Checksum find(Headers headers) {
        Checksum found = null;
        for (String name : headers.names()) {
            ChecksumAlgorithm algorithm = algorithmOfHeader(name);
            if (algorithm != null) {
                if (found != null) {
                    throw moreThanOne();
                }
                found = parse(algorithm, requireNonNull(headers.get(name)));
            }
        }
        return found;
    }

    public static S3Exception moreThanOne() {
        return S3Error.INVALID_REQUEST.exception("A request may carry only one x-amz-checksum-* value.");
    }

    private static S3Exception illFormed(ChecksumAlgorithm algorithm) {
        return S3Error.INVALID_REQUEST.exception(
                "The value of " + header(algorithm) + " must be " + Hasher.length(algorithm) + " bytes in base64.");
    }
}
