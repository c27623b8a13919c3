package io.octavo.cluster.tablet;

import io.octavo.cluster.journal.Entry;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.table.Rows;
import io.octavo.storage.table.Table;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;

/** What the acknowledged entries add up to: a local table and the fresh layer. One thread applies; any may read. */
final class LocalState {
    private final Table table;
    private final HotRows hotRows;
    private final FreshLayer fresh;
    private final ReadGate gate = new ReadGate();
    private final Findings findings = new Findings();
    private final List<Feed> feeds = new CopyOnWriteArrayList<>();
    private volatile Position applied = Position.FIRST;
    private volatile Consumer<Entry> onApplied = _ -> {};

    LocalState(Table table, long flushedEnd) {
        this.table = table;
        hotRows = new HotRows(table);
        fresh = new FreshLayer(flushedEnd);
    }

    /** For the thread that applies. Others go through {@link #use}. */
    Table table() {
        return table;
    }

    FreshLayer fresh() {
        return fresh;
    }

    Findings findings() {
        return findings;
    }

    void onApplied(Consumer<Entry> listener) {
        onApplied = listener;
    }

    Feed follow(long waitingBytesMax, CompletableFuture<StorageException> generationEnded) {
        Feed feed = new Feed(waitingBytesMax, generationEnded, feeds::remove);
        feeds.add(feed);
        return feed;
    }

    void export(Path folder) {
        use(open -> {
            open.export(folder);
            return folder;
        });
    }

    /** A reader must find a row's fresh bytes whichever snapshot it holds: they come first, and go last. */
    void apply(Position position, Entry entry) {
        fresh.add(position, entry);
        findings.forgetAround(() -> hotRows.write(entry.mutations()));
        // After the table, so that what a new feed misses is in an export that follows it.
        feeds.forEach(feed -> feed.add(entry.mutations()));
        long flushedEnd = entry.bookmarks().flushedEnd();
        if (fresh.markFlushed(flushedEnd)) {
            var _ = gate.olderReadsDone().thenRun(() -> fresh.letGoBefore(flushedEnd));
        }
        applied = position;
        onApplied.accept(entry);
    }

    /** The first entry that a boot needs on top of the table as it is now, or at any later moment. */
    Position replayFrom() {
        Position next = applied.next();
        Iterator<FreshLayer.Run> unflushed = fresh.unflushed().iterator();
        return unflushed.hasNext()
                ? Collections.min(List.of(next, unflushed.next().entry()))
                : next;
    }

    /** Runs a short query on one snapshot. */
    <R> R read(Function<Rows, R> query) {
        return use(_ -> hotRows.read(query));
    }

    /** Runs a short task while the table is sure to stay open. */
    <R> R use(Function<Table, R> task) {
        ReadGate.Cohort cohort = gate.enter();
        if (cohort == null) {
            throw new StorageException(Fault.UNAVAILABLE, "the tablet has stopped");
        }
        try {
            return task.apply(table);
        } finally {
            cohort.leave();
        }
    }

    CompletableFuture<Void> olderReadsDone() {
        return gate.olderReadsDone();
    }

    /** Call once nothing more will be applied. */
    CompletableFuture<Void> close(Executor fileThreads) {
        return gate.close().thenRunAsync(table::close, fileThreads);
    }
}
