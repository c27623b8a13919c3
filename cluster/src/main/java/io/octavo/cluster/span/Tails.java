package io.octavo.cluster.span;

import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.Serial;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.table.Rows;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * What has been appended to sequences and is not yet in their pages, a row for each span. The rows have a table of their
 * own so that it lists the work of Merging, and so that a seek among pages never steps over their traces.
 */
public final class Tails {
    private static final char TABLE = 'a';

    /** Where a walk over the tails starts. */
    public static final Bytes FIRST = RowFormat.key(TABLE).finish();

    private Tails() {}

    /** A span that ends at an offset in a sequence. */
    public record Entry(Serial sequence, long end, Span span, Instant added) {
        public static Entry decode(Decoder in) {
            return new Entry(Serial.decode(in), in.varint(), Span.decode(in), Instant.ofEpochMilli(in.varint()));
        }

        public void encode(Encoder out) {
            span.encode(sequence.encode(out).varint(end));
            out.varint(added.toEpochMilli());
        }

        public long start() {
            return end - span.length();
        }
    }

    /** A reader that has the shorter sequence goes on reading just that. */
    public static Span.Sequence extend(Transaction change, Span.Sequence sequence, List<Span> spans) {
        long end = sequence.length();
        for (Span span : spans) {
            end += span.length();
            change.put(
                    key(sequence.id(), end),
                    RowFormat.value(new Entry(sequence.id(), end, span, change.now())::encode));
        }
        return new Span.Sequence(sequence.id(), end);
    }

    /** The first entries of a sequence that end after an offset. */
    public static List<Entry> list(Rows rows, Serial sequence, long offset, int limit) {
        return RowFormat.take(rows.scan(key(sequence, offset + 1), after(sequence)), limit, Entry::decode);
    }

    /** The oldest entry of the next tail of a walk. */
    public static Optional<Entry> next(Rows rows, Bytes from) {
        return RowFormat.take(rows.scan(from, FIRST.prefixEnd()), 1, Entry::decode).stream()
                .findFirst();
    }

    /** Where a walk goes on after the tail of a sequence. */
    public static Bytes after(Serial sequence) {
        return key(sequence, Long.MAX_VALUE);
    }

    public static long count(Rows rows) {
        return RowFormat.count(rows, FIRST);
    }

    /** Removes the entries of consecutive spans that start at an offset. */
    public static void remove(Transaction change, Serial sequence, long start, List<Span> spans) {
        long end = start;
        for (Span span : spans) {
            end += span.length();
            change.remove(key(sequence, end));
        }
    }

    private static Bytes key(Serial sequence, long end) {
        return sequence.encode(RowFormat.key(TABLE)).u64(end).finish();
    }
}
