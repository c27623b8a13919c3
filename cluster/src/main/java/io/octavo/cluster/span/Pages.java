package io.octavo.cluster.span;

import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.Serial;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.table.Cursor;
import io.octavo.storage.table.Rows;
import java.util.List;
import java.util.Optional;

/** The rows of sequences. A page is keyed by the offset at which it ends, so one seek finds the page of any byte. */
public final class Pages {
    private static final char TABLE = 'p';
    private static final int SPANS_MAX = 128;

    private Pages() {}

    /**
     * Consecutive spans of a sequence, which end at an offset in it.
     *
     * @param inTail whether they are still rows of {@link Tails}
     */
    public record Page(long end, List<Span> spans, boolean inTail) {
        public long start() {
            return end - Span.totalLength(spans);
        }
    }

    public static Span.Sequence write(Transaction change, List<Span> spans) {
        Serial id = change.nextSerial();
        return new Span.Sequence(id, write(change, id, 0, spans));
    }

    /** Writes the spans from an offset on, and returns where they end. */
    public static long write(Transaction change, Serial id, long start, List<Span> spans) {
        long end = start;
        for (int first = 0; first < spans.size(); first += SPANS_MAX) {
            List<Span> page = spans.subList(first, Math.min(spans.size(), first + SPANS_MAX));
            end += Span.totalLength(page);
            change.put(key(id, end), RowFormat.value(out -> out.list(page, Span::encode)));
        }
        return end;
    }

    /** The first page that ends after an offset, or else as much of the tail. */
    public static Optional<Page> find(Rows rows, Span.Sequence sequence, long offset) {
        return findWritten(rows, sequence.id(), offset).or(() -> {
            List<Tails.Entry> tail = Tails.list(rows, sequence.id(), offset, SPANS_MAX);
            return tail.isEmpty()
                    ? Optional.empty()
                    : Optional.of(new Page(
                            tail.getLast().end(),
                            tail.stream().map(Tails.Entry::span).toList(),
                            true));
        });
    }

    /** One without spans, if Cleanup has taken it. */
    public static Page endingAt(Rows rows, Serial id, long end) {
        return new Page(
                end,
                RowFormat.find(rows, key(id, end), in -> in.list(Span::decode)).orElse(List.of()),
                false);
    }

    private static Optional<Page> findWritten(Rows rows, Serial id, long offset) {
        try (Cursor pages = rows.scan(key(id, offset + 1), key(id, Long.MAX_VALUE))) {
            if (!pages.valid()) {
                return Optional.empty();
            }
            Decoder key = RowFormat.readKey(pages.key());
            Serial.decode(key);
            return Optional.of(
                    new Page(key.u64(), RowFormat.readValue(pages.value()).list(Span::decode), false));
        }
    }

    public static void remove(Transaction change, Serial id, Page page) {
        if (page.inTail) {
            Tails.remove(change, id, page.start(), page.spans);
        } else {
            change.remove(key(id, page.end));
        }
    }

    private static Bytes key(Serial id, long end) {
        return id.encode(RowFormat.key(TABLE)).u64(end).finish();
    }
}
