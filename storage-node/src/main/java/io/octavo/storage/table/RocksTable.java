package io.octavo.storage.table;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.file.Filesystem;
import io.octavo.storage.file.NoSpaceException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rocksdb.Checkpoint;
import org.rocksdb.FlushOptions;
import org.rocksdb.Holder;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;

/** One RocksDB database with one column family and no write-ahead log. */
final class RocksTable implements Table {
    private static final int FLUSH_OVERHEAD_BYTES = 32 << 10;

    /** RocksDB adds a sequence number and a type to every key. */
    private static final int KEY_SUFFIX_BYTES = 8;

    private final RocksDB db;
    private final Filesystem filesystem;
    private final Runnable onClose;
    private final WriteOptions withoutLog = new WriteOptions().setDisableWAL(true);
    private final ReadOptions latest = new ReadOptions();

    RocksTable(RocksDB db, Filesystem filesystem, Runnable onClose) {
        this.onClose = onClose;
        this.filesystem = filesystem;
        this.db = db;
    }

    @Override
    public @Nullable Bytes get(Bytes key) {
        return read(latest, key);
    }

    @Override
    public Cursor scan(Bytes from, Bytes to) {
        return new RocksCursor(db, new ReadOptions(), from, to);
    }

    @Override
    public @Nullable Bytes getAtOnce(Bytes key) {
        Holder<byte[]> found = new Holder<>();
        boolean mayExist = db.keyMayExist(latest, key.array(), key.offset(), key.length(), found);
        byte[] value = found.getValue();
        return mayExist && value != null && value.length > 0 ? Bytes.wrap(value) : null;
    }

    @Override
    public void write(List<Mutation> mutations) {
        try (WriteBatch batch = new WriteBatch()) {
            for (Mutation mutation : mutations) {
                Bytes value = mutation.value();
                if (value == null) {
                    batch.delete(mutation.key().toArray());
                } else {
                    batch.put(mutation.key().toArray(), value.toArray());
                }
            }
            db.write(withoutLog, batch);
        } catch (RocksDBException failure) {
            throw failed("write", failure);
        }
    }

    @Override
    public Snapshot snapshot() {
        org.rocksdb.Snapshot moment = db.getSnapshot();
        ReadOptions options = new ReadOptions().setSnapshot(moment);
        return new Snapshot() {
            @Override
            public @Nullable Bytes get(Bytes key) {
                return read(options, key);
            }

            @Override
            public Cursor scan(Bytes from, Bytes to) {
                return new RocksCursor(db, new ReadOptions().setSnapshot(moment), from, to);
            }

            @Override
            public void close() {
                options.close();
                db.releaseSnapshot(moment);
            }
        };
    }

    @Override
    public long rowBytes() {
        try {
            long buffered = db.getLongProperty("rocksdb.cur-size-all-mem-tables");
            Map<String, String> files = db.getMapProperty("rocksdb.aggregated-table-properties");
            return buffered
                    + Long.parseLong(files.get("raw_key_size"))
                    + Long.parseLong(files.get("raw_value_size"))
                    - KEY_SUFFIX_BYTES * Long.parseLong(files.get("num_entries"));
        } catch (RocksDBException failure) {
            throw failed("measure", failure);
        }
    }

    @Override
    public void flush() {
        try (FlushOptions options = new FlushOptions().setWaitForFlush(true).setAllowWriteStall(true)) {
            // After a flush that runs out of space, RocksDB takes no more writes.
            if (filesystem.space().freeBytes()
                    < db.getLongProperty("rocksdb.cur-size-all-mem-tables") + FLUSH_OVERHEAD_BYTES) {
                throw new NoSpaceException("its filesystem is full", null);
            }
            db.flush(options);
        } catch (RocksDBException | IOException failure) {
            throw failed("flush", failure);
        }
    }

    @Override
    public void compact() {
        flush();
        try {
            db.compactRange();
        } catch (RocksDBException failure) {
            throw failed("compact", failure);
        }
    }

    @Override
    public void export(Path folder) {
        flush();
        try (Checkpoint checkpoint = Checkpoint.create(db)) {
            checkpoint.createCheckpoint(folder.toString());
        } catch (RocksDBException failure) {
            throw failed("export", failure);
        }
    }

    @Override
    public void close() {
        db.close();
        latest.close();
        withoutLog.close();
        onClose.run();
    }

    private @Nullable Bytes read(ReadOptions options, Bytes key) {
        try {
            byte[] value = db.get(options, key.array(), key.offset(), key.length());
            return value == null ? null : Bytes.wrap(value);
        } catch (RocksDBException failure) {
            throw failed("read", failure);
        }
    }

    private TableException failed(String action, Exception cause) {
        return new TableException("cannot " + action + " the table in " + db.getName(), cause);
    }
}
