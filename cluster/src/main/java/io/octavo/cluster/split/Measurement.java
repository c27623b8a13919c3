package io.octavo.cluster.split;

import io.octavo.cluster.keyed.KeyedRows;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.span.Pages;
import io.octavo.cluster.span.Span;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Rows;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/**
 * Reads through a tablet's table, outside its sequencer, for the size of what a split would divide and for its middle.
 * Pages count for the key that owns them, so those that wait for Cleanup do not count. Nor do tags: those of lent blobs
 * stay whatever is split off.
 */
final class Measurement {
    private static final int SAMPLES_A_LIMIT = 256;
    private static final int PAGES_A_STEP = 64;
    /** About the size of an extent, and of a page's key. */
    private static final int SPAN_BYTES = 30;

    /** The pages of a sequence from an offset on. */
    private record Unread(Bytes point, Span.Sequence sequence, long offset) {}

    private final Scan objects;
    private final long bytesASample;
    private final Deque<Unread> unread = new ArrayDeque<>();
    private final List<Bytes> sample = new ArrayList<>();
    private long bytes;

    Measurement(KeyRange range, long limitBytes) {
        objects = new Scan(KeyedRows.TABLES.stream().map(table -> Scan.rowsOf(table, range)));
        bytesASample = Math.max(1, limitBytes / SAMPLES_A_LIMIT);
    }

    /** Returns whether more follows. */
    boolean step(Rows rows) {
        if (unread.isEmpty()) {
            return objects.step(rows, this::countRow) || !unread.isEmpty();
        }
        for (int pages = 0; pages < PAGES_A_STEP && !unread.isEmpty(); pages++) {
            Unread next = unread.pop();
            Pages.find(rows, next.sequence, next.offset).ifPresent(page -> {
                unread.push(new Unread(next.point, next.sequence, page.end()));
                count(next.point, (page.spans().size() + 1L) * SPAN_BYTES, page.spans());
            });
        }
        return true;
    }

    long bytes() {
        return bytes;
    }

    Optional<Bytes> middle() {
        return Median.of(sample);
    }

    private void countRow(Bytes key, Bytes value) {
        count(
                KeyedRows.pointOf(key),
                key.length() + value.length(),
                KeyedRows.holdingOf(key, value).content());
    }

    private void count(Bytes point, long rowBytes, List<Span> spans) {
        bytes += rowBytes;
        while (sample.size() < bytes / bytesASample) {
            sample.add(point);
        }
        for (Span span : spans) {
            if (span instanceof Span.Sequence sequence) {
                unread.push(new Unread(point, sequence, 0));
            }
        }
    }
}
