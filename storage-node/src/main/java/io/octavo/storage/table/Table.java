package io.octavo.storage.table;

import io.octavo.storage.bytes.Bytes;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A sorted table, safe for many threads. After a crash it holds some prefix of its writes, which includes all before
 * the last flush. The owner closes it only when no call, cursor or snapshot is outstanding.
 */
public interface Table extends Rows, AutoCloseable {
    /** Applies the mutations in order, all or none. */
    void write(List<Mutation> mutations);

    /** A value that is not empty, if it is in memory. Null says nothing about the key. Never blocks. */
    default @Nullable Bytes getAtOnce(Bytes key) {
        return null;
    }

    Snapshot snapshot();

    /** About the bytes of its keys and values before compression, with rows that it has not yet got rid of. May block. */
    long rowBytes();

    void flush();

    /** Gives back the space of removed rows now. It may take as long as writing the whole table. */
    void compact();

    /**
     * Creates a folder of files that opens as a copy of the table, with at least the writes made before the call. In the
     * life of a table and of those restored from it, a name that {@link Tables#isImmutable} always has the same bytes.
     */
    void export(Path folder);

    @Override
    void close();

    /** The rows at one moment. */
    interface Snapshot extends Rows, AutoCloseable {
        @Override
        void close();
    }
}
