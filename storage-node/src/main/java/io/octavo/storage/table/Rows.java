package io.octavo.storage.table;

import io.octavo.storage.bytes.Bytes;
import org.jspecify.annotations.Nullable;

/** Reads a table. A failure of the table is a {@link TableException}. */
public interface Rows {
    @Nullable
    Bytes get(Bytes key);

    /** The same, for a row that many reads share, and that is worth keeping at hand. */
    default @Nullable Bytes getHot(Bytes key) {
        return get(key);
    }

    /** The rows from {@code from} up to but not including {@code to}. */
    Cursor scan(Bytes from, Bytes to);

    default Cursor scan(Bytes prefix) {
        return scan(prefix, prefix.prefixEnd());
    }
}
