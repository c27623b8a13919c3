package io.octavo.storage.engine;

import static java.util.Objects.requireNonNull;

import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.FormatException;
import io.octavo.storage.file.Medium;
import io.octavo.storage.file.NoSpaceException;
import io.octavo.storage.index.DiskIndex;
import io.octavo.storage.label.Segment;
import io.octavo.storage.table.Table;
import io.octavo.storage.table.TableException;
import io.octavo.storage.table.Tables;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Opens, rebuilds and closes a disk's index, and keeps readers away from it meanwhile. */
public final class IndexKeeper {
    private static final String FOLDER_NAME = "index";
    private static final Logger LOG = LoggerFactory.getLogger(IndexKeeper.class);

    /** Something done with the index. */
    public interface Use<T> {
        T apply(DiskIndex index) throws IOException;
    }

    private final Medium medium;
    private final Tables tables;
    private final Ledger ledger;
    private final Recovery recovery;
    private final ReadWriteLock gate = new ReentrantReadWriteLock();
    private @Nullable Table table;
    private volatile @Nullable DiskIndex index;
    private final AtomicInteger rebuilds = new AtomicInteger();

    IndexKeeper(Medium medium, Tables tables, Ledger ledger, Recovery recovery) {
        this.medium = medium;
        this.tables = tables;
        this.ledger = ledger;
        this.recovery = recovery;
    }

    /** Runs a reader. The index stays open and in place until it returns. */
    public <T> T read(Use<T> reader) throws IOException {
        gate.readLock().lock();
        try {
            return reader.apply(current());
        } finally {
            gate.readLock().unlock();
        }
    }

    /** The same, but gives nothing instead of waiting for an index that is being replaced. */
    <T> Optional<T> readAtOnce(Use<Optional<T>> reader) throws IOException {
        if (!gate.readLock().tryLock()) {
            return Optional.empty();
        }
        try {
            return reader.apply(current());
        } finally {
            gate.readLock().unlock();
        }
    }

    /** Bounds what the next start has to replay. For any thread. */
    public void flush() throws IOException {
        read(current -> {
            flushIfThereIsRoom(requireNonNull(table));
            return current;
        });
    }

    /** Tells whoever met damage whether the index has been replaced since. */
    public int rebuilds() {
        return rebuilds.get();
    }

    /** Replaces a damaged index. For the writer. */
    public void rebuild(RuntimeException damage) throws IOException {
        gate.writeLock().lock();
        try {
            discard(damage);
            load(false);
            rebuilds.incrementAndGet();
        } finally {
            gate.writeLock().unlock();
        }
    }

    /** For the writer, which needs no lock because only it replaces the index. */
    DiskIndex current() {
        DiskIndex current = index;
        if (current == null) {
            throw new StorageException(Fault.UNAVAILABLE, "the index of disk " + medium + " is closed");
        }
        return current;
    }

    /** The live bytes of a segment; all of it while there is no index to say. Never blocks. */
    long liveBytes(Segment segment) {
        DiskIndex current = index;
        return current == null ? segment.bytes() : current.liveBytes(segment.id());
    }

    /** How many fences and barriers there are. Never blocks. */
    int markCount() {
        DiskIndex current = index;
        return current == null ? 0 : current.marks().size();
    }

    void open() throws IOException {
        recovery.tidy();
        try {
            load(true);
        } catch (TableException | FormatException damage) {
            if (damage instanceof TableException failure && failure.isForLackOfSpace()) {
                throw new NoSpaceException(String.valueOf(failure.getMessage()), failure);
            }
            discard(damage);
            load(true);
        }
    }

    void close() {
        gate.writeLock().lock();
        try {
            index = null;
            if (table != null) {
                table.close();
                table = null;
            }
        } finally {
            gate.writeLock().unlock();
        }
    }

    private void discard(RuntimeException damage) throws IOException {
        close();
        if (!medium.isInPlace()) {
            throw new IOException(medium + " has been emptied or replaced", damage);
        }
        LOG.warn("Rebuilding the index of disk {}: {}", medium, damage.getMessage());
        tables.destroy(medium.tableFolder(FOLDER_NAME));
    }

    private void load(boolean atStart) throws IOException {
        Table opened = tables.open(medium.tableFolder(FOLDER_NAME));
        table = opened;
        DiskIndex loaded = new DiskIndex(opened, ledger.roster().incarnation(), ledger);
        if (atStart) {
            recovery.sealTails(loaded);
        }
        recovery.catchUp(loaded);
        flushIfThereIsRoom(opened);
        index = loaded;
    }

    /** An index that is not flushed costs a longer replay, and nothing else. */
    private static void flushIfThereIsRoom(Table table) {
        try {
            table.flush();
        } catch (TableException failure) {
            if (!failure.isForLackOfSpace()) {
                throw failure;
            }
            LOG.debug("The index was not flushed", failure);
        }
    }
}
