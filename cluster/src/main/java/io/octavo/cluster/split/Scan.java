package io.octavo.cluster.split;

import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Cursor;
import io.octavo.storage.table.Rows;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Goes through some stretches of row keys, a bounded number of rows at a time. */
final class Scan {
    private static final int ROWS_A_STEP = 1024;

    private final Deque<KeyRange> left;

    Scan(Stream<KeyRange> stretches) {
        left = stretches.filter(stretch -> !stretch.isEmpty()).collect(Collectors.toCollection(ArrayDeque::new));
    }

    /** The row keys of a table, whose keys go on with a point, for a range of points. */
    static KeyRange rowsOf(char table, KeyRange points) {
        return new KeyRange(
                RowFormat.key(table).raw(points.start()).finish(),
                RowFormat.key(table).raw(points.end()).finish());
    }

    /** The row keys of a table, whose keys go on with a tablet, for a tablet's forebears. Those have lower ids. */
    static KeyRange rowsBefore(char table, TabletId tablet) {
        return new KeyRange(
                RowFormat.key(table).finish(), RowFormat.key(table, tablet).finish());
    }

    boolean isYetToShow(Bytes key) {
        return left.stream().anyMatch(stretch -> stretch.contains(key));
    }

    /** Shows the next rows' keys and values. Returns whether more may follow. If the visitor throws, they come again. */
    boolean step(Rows rows, BiConsumer<Bytes, Bytes> visitor) {
        KeyRange stretch = left.peekFirst();
        if (stretch == null) {
            return false;
        }
        try (Cursor cursor = rows.scan(stretch.start(), stretch.end())) {
            for (int seen = 0; seen < ROWS_A_STEP && cursor.valid(); cursor.next(), seen++) {
                visitor.accept(cursor.key(), cursor.value());
            }
            left.removeFirst();
            if (cursor.valid()) {
                left.addFirst(new KeyRange(cursor.key(), stretch.end()));
            }
        }
        return !left.isEmpty();
    }
}
