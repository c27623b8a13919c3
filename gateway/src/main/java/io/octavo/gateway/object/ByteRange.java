package io.octavo.gateway.object;

import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import org.jspecify.annotations.Nullable;

/** A run of an object's bytes. */
public record ByteRange(long offset, long length) {
    private static final String UNIT = "bytes=";

    /**
     * Reads a Range header. As at AWS, one that is ill-formed or names several ranges is ignored.
     *
     * @return null if the whole object is to be sent
     */
    static @Nullable ByteRange ofHeader(@Nullable String header, long size) {
        int dash = header == null ? -1 : header.indexOf('-');
        if (header == null || dash < 0 || !header.regionMatches(true, 0, UNIT, 0, UNIT.length())) {
            return null;
        }
        long first;
        long last = Long.MAX_VALUE;
        if (dash == UNIT.length()) {
            long suffix = number(header, dash + 1, header.length());
            if (suffix < 0 || (suffix > 0 && size == 0)) {
                return null;
            }
            first = Math.max(0, size - suffix);
        } else {
            first = number(header, UNIT.length(), dash);
            if (dash + 1 < header.length()) {
                last = number(header, dash + 1, header.length());
            }
        }
        if (first < 0 || last < first) {
            return null;
        }
        if (first >= size) {
            throw unsatisfiable(header, size).withHeader("Content-Range", "bytes */" + size);
        }
        return new ByteRange(first, Math.min(last, size - 1) - first + 1);
    }

    /** Reads the range of a copy, which must name both its ends and lie within the source. */
    public static ByteRange ofCopyHeader(@Nullable String header, long size) {
        if (header == null) {
            return new ByteRange(0, size);
        }
        int dash = header.startsWith(UNIT) ? header.indexOf('-') : -1;
        long first = dash < 0 ? -1 : number(header, UNIT.length(), dash);
        long last = dash < 0 ? -1 : number(header, dash + 1, header.length());
        if (first < 0 || last < first) {
            throw S3Exception.invalidArgument(
                    "x-amz-copy-source-range", header, "The range must have the form bytes=first-last.");
        }
        if (last >= size) {
            throw unsatisfiable(header, size);
        }
        return new ByteRange(first, last - first + 1);
    }

    String contentRange(long size) {
        return "bytes " + offset + "-" + (offset + length - 1) + "/" + size;
    }

    /** Answers -1 to anything but digits, and the greatest long to more of them than fit. */
    private static long number(String text, int from, int to) {
        long value = from < to ? 0 : -1;
        for (int i = from; i < to; i++) {
            int digit = text.charAt(i) - '0';
            if (digit < 0 || digit > 9) {
                return -1;
            }
            value = value > (Long.MAX_VALUE - digit) / 10 ? Long.MAX_VALUE : value * 10 + digit;
        }
        return value;
    }

    private static S3Exception unsatisfiable(String header, long size) {
        return S3Error.INVALID_RANGE
                .exception()
                .withDetail("RangeRequested", header)
                .withDetail("ActualObjectSize", Long.toString(size));
    }
}
