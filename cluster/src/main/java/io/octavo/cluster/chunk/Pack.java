package io.octavo.cluster.chunk;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.bytes.FormatException;
import java.util.List;

/** A blob of chunks, back to back. It ends with a table of them, by which Repacking asks the index what is still alive. */
public final class Pack {
    /** No table, with its length, is longer. */
    public static final int TAIL_BYTES = 8 << 10;

    /** So many bytes of chunks fit a blob, and are never more chunks than a sector lists. */
    public static final int CHUNK_BYTES_MAX = (4 << 20) - TAIL_BYTES;

    private Pack() {}

    public static Bytes encode(Sector table, List<Bytes> chunks) {
        Bytes tail = table.encode();
        Encoder out = new Encoder(chunks.stream().mapToInt(Bytes::length).sum() + tail.length() + Integer.BYTES);
        chunks.forEach(out::raw);
        return out.raw(tail).u32(tail.length()).finish();
    }

    /** Given the last {@link #TAIL_BYTES} of a pack, or all of it. */
    public static Sector tableOf(Bytes tail) {
        int end = tail.length() - Integer.BYTES;
        int length = end < 0 ? -1 : new Decoder(tail.sliceFrom(end)).u32();
        if (length < 0 || length > end) {
            throw new FormatException("a pack does not end with the length of its table");
        }
        return Sector.decode(tail.slice(end - length, length));
    }
}
