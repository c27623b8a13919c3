package io.octavo.cluster.tablet;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Cursor;
import io.octavo.storage.table.Mutation;
import io.octavo.storage.table.Rows;
import io.octavo.storage.table.Table;
import java.lang.ref.SoftReference;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the small rows that reads ask for with {@link Rows#getHot}, and gives a snapshot exactly what the table would.
 *
 * <p>A row is admitted only while the table is as its reader saw it, and is dropped before any write to it begins. So a
 * row that is here has had its value from its version until now, and suits any snapshot of that version or a later one.
 */
final class HotRows {
    private static final int ROWS_MAX = 8192;
    private static final int VALUE_BYTES_MAX = 256;

    private record Row(@Nullable Bytes value, long version) {}

    private final Table table;
    /** Counts the starts and the ends of writes, so it is odd during one. */
    private volatile long version;
    /** Held softly, since a node may have many tablets. */
    private volatile SoftReference<Map<Bytes, Row>> kept = new SoftReference<>(new ConcurrentHashMap<>());

    HotRows(Table table) {
        this.table = table;
    }

    /** For the one thread that writes the table. */
    void write(List<Mutation> mutations) {
        advance();
        Map<Bytes, Row> rows = kept.get();
        if (rows != null && !rows.isEmpty()) {
            mutations.forEach(mutation -> rows.remove(mutation.key()));
        }
        table.write(mutations);
        advance();
    }

    /** Runs a query on one snapshot. */
    <R> R read(Function<Rows, R> query) {
        long seen = version;
        try (Table.Snapshot snapshot = table.snapshot()) {
            return query.apply(seen % 2 == 0 && seen == version ? new View(snapshot, seen) : snapshot);
        }
    }

    private synchronized void advance() {
        version = version + 1;
    }

    private synchronized void admit(Bytes key, Row row) {
        if (row.version != version) {
            return;
        }
        Map<Bytes, Row> rows = kept.get();
        if (rows == null) {
            rows = new ConcurrentHashMap<>();
            kept = new SoftReference<>(rows);
        } else if (rows.size() >= ROWS_MAX) {
            rows.clear();
        }
        rows.put(key, row);
    }

    private final class View implements Rows {
        private final Rows snapshot;
        private final long seen;

        View(Rows snapshot, long seen) {
            this.snapshot = snapshot;
            this.seen = seen;
        }

        @Override
        public @Nullable Bytes getHot(Bytes key) {
            Map<Bytes, Row> rows = kept.get();
            Row row = rows == null ? null : rows.get(key);
            if (row != null && row.version <= seen) {
                return row.value;
            }
            Bytes value = snapshot.get(key);
            if (value == null || value.length() <= VALUE_BYTES_MAX) {
                admit(key, new Row(value, seen));
            }
            return value;
        }

        @Override
        public @Nullable Bytes get(Bytes key) {
            return snapshot.get(key);
        }

        @Override
        public Cursor scan(Bytes from, Bytes to) {
            return snapshot.scan(from, to);
        }
    }
}
