package io.octavo.gateway.form;

import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.request.Body;
import io.octavo.storage.bytes.Bytes;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A body that is read as sections between delimiters, through a buffer of a fixed size. */
final class DelimitedBody {
    private static final int BUFFER_LENGTH = 64 * 1024;

    private final Body source;
    private final byte[] buffer = new byte[BUFFER_LENGTH];
    private int start;
    private int end;
    private Bytes pending;
    private long position;

    /** Reads the source as if the prefix came before it. */
    DelimitedBody(Bytes prefix, Body source) {
        this.pending = prefix;
        this.source = source;
    }

    /**
     * The next slice before the delimiter, valid until the next call; or null, once, on passing the delimiter. The
     * search is linear as long as the delimiter's first byte does not occur in it again.
     */
    @Nullable
    Bytes until(byte[] delimiter) {
        require(delimiter.length);
        int lastStart = end - delimiter.length;
        int index = start;
        while (index <= lastStart && !(buffer[index] == delimiter[0] && matchesAt(index, delimiter))) {
            index++;
        }
        if (index == start) {
            take(delimiter.length);
            return null;
        }
        return take(index - start);
    }

    /** Passes these bytes if they come next. */
    boolean skip(byte[] expected) {
        require(expected.length);
        boolean found = matchesAt(start, expected);
        if (found) {
            take(expected.length);
        }
        return found;
    }

    /** Passes whatever has arrived. False at the end of the body. */
    boolean skipAny() {
        take(end - start);
        return fill();
    }

    /** How many bytes have been passed. */
    long position() {
        return position;
    }

    private boolean matchesAt(int index, byte[] expected) {
        return Arrays.equals(buffer, index, index + expected.length, expected, 0, expected.length);
    }

    private Bytes take(int count) {
        Bytes taken = Bytes.wrap(buffer, start, count);
        start += count;
        position += count;
        return taken;
    }

    private void require(int count) {
        while (end - start < count) {
            if (!fill()) {
                throw S3Error.MALFORMED_POST_REQUEST.exception("The form ends before its closing boundary.");
            }
        }
    }

    private boolean fill() {
        while (pending.isEmpty()) {
            Bytes next = source.next();
            if (next == null) {
                return false;
            }
            pending = next;
        }
        int kept = end - start;
        int count = Math.min(pending.length(), buffer.length - kept);
        System.arraycopy(buffer, start, buffer, 0, kept);
        pending.slice(0, count).copyTo(buffer, kept);
        pending = pending.sliceFrom(count);
        start = 0;
        end = kept + count;
        return true;
    }
}
