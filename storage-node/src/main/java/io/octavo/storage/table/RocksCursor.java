package io.octavo.storage.table;

import io.octavo.storage.bytes.Bytes;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.Slice;

/** A RocksDB iterator that reports an error instead of ending early. It owns its options. */
final class RocksCursor implements Cursor {
    private final ReadOptions options;
    private final Slice end;
    private final RocksIterator iterator;

    RocksCursor(RocksDB db, ReadOptions options, Bytes from, Bytes to) {
        this.options = options;
        end = new Slice(to.toArray());
        iterator = db.newIterator(options.setIterateUpperBound(end));
        iterator.seek(from.toArray());
    }

    @Override
    public boolean valid() {
        if (iterator.isValid()) {
            return true;
        }
        try {
            iterator.status();
            return false;
        } catch (RocksDBException failure) {
            throw new TableException("cannot scan a table", failure);
        }
    }

    @Override
    public Bytes key() {
        return Bytes.wrap(iterator.key());
    }

    @Override
    public Bytes value() {
        return Bytes.wrap(iterator.value());
    }

    @Override
    public void next() {
        iterator.next();
    }

    @Override
    public void seek(Bytes key) {
        iterator.seek(key.toArray());
    }

    @Override
    public void close() {
        iterator.close();
        options.close();
        end.close();
    }
}
