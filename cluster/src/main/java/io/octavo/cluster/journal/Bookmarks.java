package io.octavo.cluster.journal;

import io.octavo.cluster.group.BlobRef;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.bytes.FormatException;
import org.jspecify.annotations.Nullable;

/**
 * What every entry says about the tablet after it, so that a boot needs only the last one to know where to look.
 *
 * @param checkpoint the manifest of the latest checkpoint, if there is one
 * @param flushedEnd the address below which all fresh bytes have been flushed
 * @param freshEnd the address that the next fresh byte will get
 */
public record Bookmarks(@Nullable BlobRef checkpoint, long flushedEnd, long freshEnd) {
    public static final Bookmarks NONE = new Bookmarks(null, 0, 0);

    public Bookmarks {
        if (flushedEnd < 0 || flushedEnd > freshEnd) {
            throw new FormatException(
                    "a journal entry has flushed up to %d of %d fresh bytes".formatted(flushedEnd, freshEnd));
        }
    }

    static Bookmarks decode(Decoder in) {
        return new Bookmarks(in.optional(BlobRef::decode), in.varint(), in.varint());
    }

    void encode(Encoder out) {
        out.optional(checkpoint, BlobRef::encode).varint(flushedEnd).varint(freshEnd);
    }
}
