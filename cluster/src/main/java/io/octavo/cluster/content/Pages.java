package io.octavo.cluster.content;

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
final class Pages {
    static final char TABLE = 'p';
    private static final int SPANS_MAX = 128;

    private Pages() {}

    /** Consecutive spans of a sequence, which end at an offset in it. */
    record Page(long end, List<Span> spans) {
        long start() {
            return end - Span.totalLength(spans);
        }
    }

    static Span.Sequence write(Transaction change, List<Span> spans) {
        Serial id = change.nextSerial();
        long end = 0;
        for (int first = 0; first < spans.size(); first += SPANS_MAX) {
            List<Span> page = spans.subList(first, Math.min(spans.size(), first + SPANS_MAX));
            end += Span.totalLength(page);
            change.put(key(id, end), RowFormat.value(out -> out.list(page, Span::encode)));
        }
        return new Span.Sequence(id, end);
    }

    /** The first page that ends after an offset. */
    static Optional<Page> find(Rows rows, Span.Sequence sequence, long offset) {
        try (Cursor pages = rows.scan(key(sequence.id(), offset + 1), key(sequence.id(), Long.MAX_VALUE))) {
            if (!pages.valid()) {
                return Optional.empty();
            }
            Decoder key = RowFormat.readKey(pages.key());
            Serial.decode(key);
            return Optional.of(
                    new Page(key.u64(), RowFormat.readValue(pages.value()).list(Span::decode)));
        }
    }

    static void remove(Transaction change, Span.Sequence sequence, Page page) {
        change.remove(key(sequence.id(), page.end));
    }

    private static Bytes key(Serial id, long end) {
        return id.encode(RowFormat.key(TABLE)).u64(end).finish();
    }
}
