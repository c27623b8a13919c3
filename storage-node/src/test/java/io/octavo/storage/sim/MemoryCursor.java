package io.octavo.storage.sim;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Cursor;
import java.util.Map;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;

/** Walks a map that no longer changes. */
final class MemoryCursor implements Cursor {
    private final NavigableMap<Bytes, Bytes> rows;
    private final Bytes end;
    private Map.@Nullable Entry<Bytes, Bytes> row;

    MemoryCursor(NavigableMap<Bytes, Bytes> rows, Bytes from, Bytes end) {
        this.rows = rows;
        this.end = end;
        row = rows.ceilingEntry(from);
    }

    @Override
    public boolean valid() {
        return row != null && row.getKey().compareTo(end) < 0;
    }

    @Override
    public Bytes key() {
        return current().getKey();
    }

    @Override
    public Bytes value() {
        return current().getValue();
    }

    @Override
    public void next() {
        row = rows.higherEntry(key());
    }

    @Override
    public void seek(Bytes key) {
        row = rows.ceilingEntry(key);
    }

    @Override
    public void close() {}

    private Map.Entry<Bytes, Bytes> current() {
        if (!valid()) {
            throw new AssertionError("the cursor is not on a row");
        }
        return row;
    }
}
