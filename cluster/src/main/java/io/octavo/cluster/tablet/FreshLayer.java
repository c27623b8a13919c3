package io.octavo.cluster.tablet;

import io.octavo.cluster.journal.Entry;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;

/**
 * The small objects that so far live only in the journal, held in memory. Every fresh byte has an address that counts up
 * through the tablet's life and stays its name after Flush, so rows that refer to it never change.
 */
public final class FreshLayer {
    private final ConcurrentNavigableMap<Long, Run> runs = new ConcurrentSkipListMap<>();
    private volatile long flushedEnd;
    private volatile long end;

    /** The fresh bytes of one journal entry. */
    public record Run(long address, Bytes bytes, Position entry) {}

    FreshLayer(long flushedEnd) {
        this.flushedEnd = flushedEnd;
        end = flushedEnd;
    }

    /** The address below which all bytes have been flushed. */
    public long flushedEnd() {
        return flushedEnd;
    }

    public long unflushedBytes() {
        return Math.max(0, end - flushedEnd);
    }

    /** The runs that have not been flushed, oldest first. */
    public Collection<Run> unflushed() {
        return Collections.unmodifiableCollection(runs.tailMap(flushedEnd).values());
    }

    /** The bytes that one change added at an address, unless they have been flushed and let go. */
    public @Nullable Bytes find(long address, int length) {
        Map.Entry<Long, Run> run = runs.floorEntry(address);
        if (run == null
                || address + length > run.getKey() + run.getValue().bytes.length()) {
            return null;
        }
        return run.getValue().bytes.slice((int) (address - run.getKey()), length);
    }

    void add(Position position, Entry entry) {
        if (!entry.fresh().isEmpty() && entry.freshStart() >= flushedEnd) {
            if (entry.freshStart() != end) {
                throw new StorageException(
                        Fault.LOST,
                        "the journal lacks the fresh bytes from %d to %d".formatted(end, entry.freshStart()));
            }
            runs.put(end, new Run(end, entry.fresh(), position));
            end = entry.bookmarks().freshEnd();
        }
    }

    /** Returns whether the mark moved. */
    boolean markFlushed(long address) {
        boolean moves = address > flushedEnd;
        if (moves) {
            flushedEnd = address;
        }
        return moves;
    }

    void letGoBefore(long address) {
        runs.headMap(address).clear();
    }
}
