package io.octavo.cluster.tablet;

import io.octavo.cluster.journal.Bookmarks;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Mutation;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The changes that share one journal entry. A row that several of them write is journaled once. */
final class Batch {
    /** Leaves room, under the largest blob, for the batch that a change joins. */
    static final int CHANGE_BYTES_MAX = 48 << 20;

    private static final int FULL_BYTES = 1 << 20;

    final NavigableMap<Bytes, Mutation> mutations = new TreeMap<>();
    final List<Bytes> fresh = new ArrayList<>();
    final List<Outcome<?>> outcomes = new ArrayList<>();

    private final Bookmarks before;
    private Bookmarks after;
    private long bytes;

    Batch(Bookmarks before) {
        this.before = before;
        after = before;
    }

    void add(Transaction transaction) {
        mutations.putAll(transaction.writes());
        fresh.addAll(transaction.fresh());
        after = transaction.bookmarks();
        bytes += transaction.encodedBytes();
    }

    Bookmarks bookmarks() {
        return after;
    }

    boolean changesNothing() {
        return mutations.isEmpty() && after.equals(before);
    }

    boolean isFull() {
        return bytes >= FULL_BYTES;
    }
}
