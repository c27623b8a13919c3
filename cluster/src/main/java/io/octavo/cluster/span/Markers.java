package io.octavo.cluster.span;

import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.Serial;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.table.Cursor;
import io.octavo.storage.table.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Deletion markers: one small row for each span that has lost its owner, written without reading anything. Those of
 * pieces, called holes, are sorted by address for Compaction; the others wait for Cleanup in order of age.
 */
public final class Markers {
    private static final char SPANS = 'x';
    private static final char HOLES = 'h';

    /** Where a walk over the markers starts. */
    public static final Bytes FIRST = RowFormat.key(SPANS).finish();

    private Markers() {}

    /** A marker of an extent or a sequence. */
    public record Marker(Bytes key, Span span) {}

    public static void add(Transaction change, Span span) {
        if (span instanceof Span.Piece piece) {
            change.put(holeKey(piece.origin(), piece.address()), RowFormat.value(out -> out.varint(piece.length())));
        } else {
            change.put(change.nextSerial().encode(RowFormat.key(SPANS)).finish(), RowFormat.value(span::encode));
        }
    }

    public static List<Marker> list(Rows rows, Bytes from, int limit) {
        List<Marker> markers = new ArrayList<>();
        try (Cursor cursor = rows.scan(from, FIRST.prefixEnd())) {
            for (; markers.size() < limit && cursor.valid(); cursor.next()) {
                markers.add(new Marker(cursor.key(), Span.decode(RowFormat.readValue(cursor.value()))));
            }
        }
        return markers;
    }

    public static long count(Rows rows) {
        return RowFormat.count(rows, FIRST);
    }

    public static boolean anyBefore(Rows rows, Serial serial) {
        try (Cursor cursor =
                rows.scan(FIRST, serial.encode(RowFormat.key(SPANS)).finish())) {
            return cursor.valid();
        }
    }

    public static Optional<TabletId> nextOriginOfHoles(Rows rows, TabletId after) {
        return RowFormat.nextTablet(rows, HOLES, after);
    }

    public static List<AddressRange> holes(Rows rows, TabletId origin, long from, long to, int limit) {
        List<AddressRange> holes = new ArrayList<>();
        try (Cursor cursor = rows.scan(holeKey(origin, from), holeKey(origin, to))) {
            for (; holes.size() < limit && cursor.valid(); cursor.next()) {
                long start = new Decoder(cursor.key().sliceFrom(1 + Long.BYTES)).u64();
                holes.add(new AddressRange(
                        start, start + RowFormat.readValue(cursor.value()).count()));
            }
        }
        return holes;
    }

    public static void removeHole(Transaction change, TabletId origin, AddressRange hole) {
        change.remove(holeKey(origin, hole.start()));
    }

    private static Bytes holeKey(TabletId origin, long address) {
        return RowFormat.key(HOLES, origin).u64(address).finish();
    }
}
