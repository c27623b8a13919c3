package io.octavo.cluster.span;

import io.octavo.cluster.tablet.Serial;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.bytes.FormatException;
import java.util.List;

/** A stretch of stored bytes. A content is a list of spans, and is the only owner of each. */
public sealed interface Span {
    long length();

    /** Bytes that came through the fresh layer of a tablet, and are there or in a mixed blob. */
    record Piece(TabletId origin, long address, long length) implements Span {}

    /** A range of a blob. Each extent is one tag on its blob. That of a sector lies past the blob's end, and means chunks. */
    record Extent(BlobId blob, int offset, long length) implements Span {}

    /** A long list of spans, kept in pages of its own. */
    record Sequence(Serial id, long length) implements Span {}

    static long totalLength(List<? extends Span> spans) {
        long total = 0;
        for (Span span : spans) {
            total += span.length();
        }
        return total;
    }

    static Span decode(Decoder in) {
        int kind = in.u8();
        return switch (kind) {
            case 1 -> new Piece(new TabletId(in.varint()), in.varint(), in.count());
            case 2 -> new Extent(BlobId.decode(in), in.count(), in.count());
            case 3 -> new Sequence(Serial.decode(in), in.varint());
            default -> throw new FormatException("unknown kind of span " + kind);
        };
    }

    default void encode(Encoder out) {
        switch (this) {
            case Piece piece -> out.u8(1).varint(piece.origin.value()).varint(piece.address);
            case Extent extent -> {
                extent.blob.encode(out.u8(2));
                out.varint(extent.offset);
            }
            case Sequence sequence -> sequence.id.encode(out.u8(3));
        }
        out.varint(length());
    }
}
