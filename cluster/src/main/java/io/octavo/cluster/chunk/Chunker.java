package io.octavo.cluster.chunk;

import io.octavo.cluster.blake3.Blake3;
import io.octavo.storage.bytes.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the ends of chunks with a gear hash of the last 64 bytes, so that an insertion moves none but the nearest. An end
 * is harder to find before the usual length than after it, which keeps the lengths close together. Changing any of this
 * loses no data, but new chunks would no longer match old ones.
 */
public final class Chunker {
    public static final int BYTES_MIN = 32 << 10;
    public static final int BYTES_MAX = 128 << 10;

    private static final int BYTES_USUAL = 64 << 10;
    private static final long STRICT_MASK = -1L << (Long.SIZE - 16);
    private static final long LOOSE_MASK = -1L << (Long.SIZE - 14);
    private static final long[] GEAR = IntStream.range(0, 256)
            .mapToLong(value ->
                    Blake3.fastest().hash(Bytes.wrap(new byte[] {(byte) value})).first())
            .toArray();

    private Chunker() {}

    /**
     * The whole chunks at the start of some bytes. What they leave is shorter than the longest chunk.
     *
     * @param last whether nothing follows, so that the rest is a chunk too
     */
    public static List<Bytes> cut(Bytes bytes, boolean last) {
        List<Bytes> chunks = new ArrayList<>();
        for (Bytes rest = bytes; !rest.isEmpty(); ) {
            int length = firstEnd(rest);
            if (length == 0 && !last) {
                break;
            }
            chunks.add(length == 0 ? rest : rest.slice(0, length));
            rest = rest.sliceFrom(chunks.getLast().length());
        }
        return chunks;
    }

    /** 0 if it lies beyond these bytes. */
    private static int firstEnd(Bytes bytes) {
        if (bytes.length() <= BYTES_MIN) {
            return 0;
        }
        byte[] array = bytes.array();
        int start = bytes.offset();
        int at = start + BYTES_MIN - Long.SIZE;
        long hash = 0;
        while (at < start + BYTES_MIN) {
            hash = (hash << 1) + GEAR[array[at++] & 0xFF];
        }
        for (int end = start + Math.min(BYTES_USUAL, bytes.length()); at < end; at++) {
            hash = (hash << 1) + GEAR[array[at] & 0xFF];
            if ((hash & STRICT_MASK) == 0) {
                return at + 1 - start;
            }
        }
        for (int end = start + Math.min(BYTES_MAX, bytes.length()); at < end; at++) {
            hash = (hash << 1) + GEAR[array[at] & 0xFF];
            if ((hash & LOOSE_MASK) == 0) {
                return at + 1 - start;
            }
        }
        return bytes.length() >= BYTES_MAX ? BYTES_MAX : 0;
    }
}
