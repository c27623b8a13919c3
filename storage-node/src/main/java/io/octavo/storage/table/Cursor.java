package io.octavo.storage.table;

import io.octavo.storage.bytes.Bytes;

/** Walks a range of keys in order, as they were when it was opened. For one thread at a time. */
public interface Cursor extends AutoCloseable {
    /** Whether the cursor is on a row. It starts on the first. */
    boolean valid();

    Bytes key();

    Bytes value();

    void next();

    /** Moves to the first row at or after the key. */
    void seek(Bytes key);

    @Override
    void close();
}
