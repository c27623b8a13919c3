package io.octavo.cluster.tablet;

import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.journal.Bookmarks;
import io.octavo.cluster.journal.Entry;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Cursor;
import io.octavo.storage.table.Mutation;
import io.octavo.storage.table.Rows;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One change of a tablet. It runs alone, sees every earlier change and its own writes, and takes effect whole or, if it
 * throws, not at all.
 */
public final class Transaction implements Rows {
    private final NavigableMap<Bytes, Mutation> writes = new TreeMap<>();
    private final List<Bytes> fresh = new ArrayList<>();
    private final TabletId tablet;
    private final Rows rows;
    private final Supplier<Serial> serials;
    private final Instant now;
    private Bookmarks bookmarks;

    Transaction(TabletId tablet, Rows rows, Bookmarks bookmarks, Supplier<Serial> serials, Instant now) {
        this.tablet = tablet;
        this.rows = new Overlay(writes, rows);
        this.bookmarks = bookmarks;
        this.serials = serials;
        this.now = now;
    }

    @Override
    public @Nullable Bytes get(Bytes key) {
        return rows.get(key);
    }

    @Override
    public Cursor scan(Bytes from, Bytes to) {
        return rows.scan(from, to);
    }

    public void put(Bytes key, Bytes value) {
        writes.put(key, new Mutation(key, value));
    }

    public void write(Mutation mutation) {
        writes.put(mutation.key(), mutation);
    }

    public void remove(Bytes key) {
        writes.put(key, new Mutation(key, null));
    }

    /** Puts bytes in the fresh layer, inside this change's journal entry, and returns their address. */
    public long addFresh(Bytes bytes) {
        long address = bookmarks.freshEnd();
        fresh.add(bytes);
        bookmarks = new Bookmarks(bookmarks.checkpoint(), bookmarks.flushedEnd(), address + bytes.length());
        return address;
    }

    /** Says that the fresh bytes in a range, which must be the oldest, have another home now. */
    public void markFlushed(long start, long end) {
        if (start != bookmarks.flushedEnd() || end > bookmarks.freshEnd()) {
            throw new IllegalStateException("cannot flush %d to %d at %s".formatted(start, end, bookmarks));
        }
        bookmarks = new Bookmarks(bookmarks.checkpoint(), end, bookmarks.freshEnd());
    }

    public TabletId tablet() {
        return tablet;
    }

    public Serial nextSerial() {
        return serials.get();
    }

    /** To the millisecond, as times are stored. */
    public Instant now() {
        return Instant.ofEpochMilli(now.toEpochMilli());
    }

    void publishCheckpoint(BlobRef manifest) {
        bookmarks = new Bookmarks(manifest, bookmarks.flushedEnd(), bookmarks.freshEnd());
    }

    NavigableMap<Bytes, Mutation> writes() {
        return writes;
    }

    List<Bytes> fresh() {
        return fresh;
    }

    Bookmarks bookmarks() {
        return bookmarks;
    }

    /** What the change so far adds to its journal entry. */
    public long encodedBytes() {
        long bytes = 0;
        for (Mutation write : writes.values()) {
            bytes += Entry.encodedBytes(write);
        }
        for (Bytes piece : fresh) {
            bytes += piece.length();
        }
        return bytes;
    }
}
