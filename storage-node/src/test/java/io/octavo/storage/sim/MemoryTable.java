package io.octavo.storage.sim;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Cursor;
import io.octavo.storage.table.Mutation;
import io.octavo.storage.table.Table;
import io.octavo.storage.table.TableException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A sorted map that is copied on the first write after anyone has taken a view of it. */
final class MemoryTable implements Table {
    private NavigableMap<Bytes, Bytes> rows;
    private NavigableMap<Bytes, Bytes> flushed;
    private boolean shared = true;
    private boolean open = true;
    private boolean damaged;

    MemoryTable(NavigableMap<Bytes, Bytes> rows) {
        this.rows = rows;
        flushed = rows;
    }

    @Override
    public synchronized @Nullable Bytes get(Bytes key) {
        requireUsable();
        return rows.get(key);
    }

    @Override
    public @Nullable Bytes getAtOnce(Bytes key) {
        return get(key);
    }

    @Override
    public Cursor scan(Bytes from, Bytes to) {
        return new MemoryCursor(view(), from, to);
    }

    @Override
    public synchronized void write(List<Mutation> mutations) {
        requireUsable();
        if (shared) {
            rows = new TreeMap<>(rows);
            shared = false;
        }
        for (Mutation mutation : mutations) {
            if (mutation.value() == null) {
                rows.remove(mutation.key());
            } else {
                rows.put(mutation.key(), mutation.value());
            }
        }
    }

    @Override
    public Snapshot snapshot() {
        NavigableMap<Bytes, Bytes> moment = view();
        return new Snapshot() {
            @Override
            public @Nullable Bytes get(Bytes key) {
                return moment.get(key);
            }

            @Override
            public Cursor scan(Bytes from, Bytes to) {
                return new MemoryCursor(moment, from, to);
            }

            @Override
            public void close() {}
        };
    }

    @Override
    public synchronized long rowBytes() {
        requireUsable();
        return rows.entrySet().stream()
                .mapToLong(row -> row.getKey().length() + row.getValue().length())
                .sum();
    }

    @Override
    public synchronized void flush() {
        flushed = view();
    }

    /** A map keeps no traces. */
    @Override
    public void compact() {
        flush();
    }

    @Override
    public synchronized void export(Path folder) {
        flush();
        MemoryExport.write(flushed, folder);
    }

    /** Flushes, as RocksDB does when it closes. */
    @Override
    public synchronized void close() {
        if (open) {
            flushed = rows;
            open = false;
        }
    }

    synchronized boolean isOpen() {
        return open;
    }

    synchronized NavigableMap<Bytes, Bytes> flushed() {
        requireIntact();
        return flushed;
    }

    synchronized void abandon() {
        open = false;
    }

    synchronized void damage() {
        damaged = true;
    }

    private synchronized NavigableMap<Bytes, Bytes> view() {
        requireUsable();
        shared = true;
        return rows;
    }

    private void requireUsable() {
        if (!open) {
            throw new AssertionError("a closed table is in use, which would crash RocksDB");
        }
        requireIntact();
    }

    private void requireIntact() {
        if (damaged) {
            throw new TableException("cannot use a table", new IOException("it is damaged"));
        }
    }
}
