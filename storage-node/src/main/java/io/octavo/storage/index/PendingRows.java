package io.octavo.storage.index;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Cursor;
import io.octavo.storage.table.Mutation;
import io.octavo.storage.table.Table;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Changes on their way into a table, which see each other and arrive together. For the writer only. */
final class PendingRows {
    private static final int PAGE_ROWS = 1024;

    private final Table table;
    private final Map<Bytes, Mutation> pending = new TreeMap<>();

    PendingRows(Table table) {
        this.table = table;
    }

    @Nullable
    Bytes get(Bytes key) {
        Mutation change = pending.get(key);
        return change != null ? change.value() : table.get(key);
    }

    void put(Bytes key, Bytes value) {
        pending.put(key, new Mutation(key, value));
    }

    void remove(Bytes key) {
        pending.put(key, new Mutation(key, null));
    }

    void commit() {
        if (!pending.isEmpty()) {
            table.write(List.copyOf(pending.values()));
            pending.clear();
        }
    }

    /** Bounds the memory of a long run of changes. Call it only where the rows agree with each other. */
    void commitIfLarge() {
        if (pending.size() >= PAGE_ROWS) {
            commit();
        }
    }

    /** Visits the rows of a range as they are now. The visitor may change rows, and must leave them in agreement. */
    void forEach(Bytes from, Bytes to, BiConsumer<Bytes, Bytes> visitor) {
        commit();
        try (Cursor cursor = table.scan(from, to)) {
            for (; cursor.valid(); cursor.next()) {
                visitor.accept(cursor.key(), cursor.value());
                commitIfLarge();
            }
        }
    }

    void forEach(Bytes prefix, BiConsumer<Bytes, Bytes> visitor) {
        forEach(prefix, prefix.prefixEnd(), visitor);
    }
}
