package io.octavo.gateway.payload;

import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.request.Body;
import io.octavo.storage.bytes.Bytes;
import org.jspecify.annotations.Nullable;

/** Reads a body as short lines of raw text and runs of bytes. Only the lines are copied. */
final class LineReader {
    /** The longest real line, a SHA-512 trailer, has 110 characters. */
    private static final int LINE_LENGTH_MAX = 512;

    private final Body source;
    private Bytes pending = Bytes.EMPTY;

    LineReader(Body source) {
        this.source = source;
    }

    /** From one byte up to the limit, valid until the next call; or null at the end of the body. */
    @Nullable
    Bytes run(long limit) {
        return fill() ? take((int) Math.min(limit, pending.length())) : null;
    }

    /** The next line with its line feed, or without one if the body ends in it; empty at the end of the body. */
    String line() {
        StringBuilder line = new StringBuilder();
        boolean ended = false;
        while (!ended && fill()) {
            int count = 0;
            while (!ended && count < pending.length()) {
                if (line.length() == LINE_LENGTH_MAX) {
                    throw S3Error.INCOMPLETE_BODY.exception("A line of the aws-chunked framing is too long.");
                }
                char c = (char) Byte.toUnsignedInt(pending.get(count++));
                line.append(c);
                ended = c == '\n';
            }
            pending = pending.sliceFrom(count);
        }
        return line.toString();
    }

    private Bytes take(int count) {
        Bytes taken = pending.slice(0, count);
        pending = pending.sliceFrom(count);
        return taken;
    }

    private boolean fill() {
        while (pending.isEmpty()) {
            Bytes next = source.next();
            if (next == null) {
                return false;
            }
            pending = next;
        }
        return true;
    }
}
