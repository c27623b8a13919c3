package io.octavo.cluster.group;

import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.vdisk.GroupId;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The blobs of one group that are known to lack a sound part at home. When there are too many to remember, or an earlier
 * run left some, it asks for a sweep of the whole group instead. While it is not empty, the directory has a durable note.
 *
 * <p>Every report takes a ticket, so that a repair which began before the report cannot settle it.
 */
public final class Backlog {
    private static final Logger LOG = LoggerFactory.getLogger(Backlog.class);
    private static final int BLOBS_MAX = 4096;

    /** How long the last copy of a mirrored blob may trail its acknowledgement before it counts as missing. */
    private static final Duration GRACE = Duration.ofSeconds(1);

    /**
     * A blob that needs repair.
     *
     * @param damaged whether a read has met a bad part, which a sweep would list like any other
     */
    public record Item(BlobId blob, long ticket, boolean damaged) {}

    private final GroupId group;
    private final GroupDirectory directory;
    private final Scheduler scheduler;
    private final SequencedMap<BlobId, Item> items = new LinkedHashMap<>();
    private long tickets;
    private long sweepWantedAt;
    private long sweptAt;
    private int trailingCopies;
    private long lastNoteNanos;
    private @Nullable CompletableFuture<Void> note;

    Backlog(GroupId group, GroupDirectory directory, Scheduler scheduler) {
        this.group = group;
        this.directory = directory;
        this.scheduler = scheduler;
        lastNoteNanos = scheduler.nanoTime();
        if (directory.hasStrays(group)) {
            note = Futures.done();
            sweepWantedAt = ++tickets;
        }
    }

    public synchronized boolean isEmpty() {
        return items.isEmpty() && !wantsSweep();
    }

    public synchronized int size() {
        return items.size();
    }

    /** The items that have waited longest. They go to the back, so that one which keeps failing starves no other. */
    public synchronized List<Item> next(int limit) {
        List<Item> next = items.values().stream().limit(limit).toList();
        next.forEach(item -> items.putLast(item.blob, item));
        return next;
    }

    public synchronized void settle(Item item) {
        items.remove(item.blob, item);
    }

    /** Leaves to the next sweep every item that it would find. */
    public synchronized void defer() {
        if (items.values().removeIf(item -> !item.damaged)) {
            sweepWantedAt = ++tickets;
        }
    }

    /** Takes on what another node could not repair. Completes once a restart cannot forget that. */
    public synchronized CompletableFuture<Void> requestSweep() {
        sweepWantedAt = ++tickets;
        return noted();
    }

    public synchronized boolean wantsSweep() {
        return sweptAt < sweepWantedAt;
    }

    /** Taken before a sweep, and handed in once that has left every part at home. */
    public synchronized long ticket() {
        return tickets;
    }

    public synchronized void swept(long ticket) {
        sweptAt = Math.max(sweptAt, ticket);
    }

    /** Withdraws the note, if nothing is left and nothing has needed it for a while. */
    public synchronized CompletableFuture<Void> withdrawNote(Duration quiet) {
        if (note == null
                || !isEmpty()
                || trailingCopies > 0
                || scheduler.nanoTime() - lastNoteNanos < quiet.toNanos()) {
            return Futures.done();
        }
        note = null;
        return directory.noteStrays(group, false);
    }

    /** Counts a blob until {@code allHome}, which may be never. Completes once a restart cannot forget it. */
    synchronized CompletableFuture<Void> addStray(BlobId blob, CompletableFuture<Void> allHome) {
        Item item = add(blob, false);
        var _ = allHome.thenRun(() -> settle(item));
        return noted();
    }

    /** The same for a blob that is only waiting for a copy which its quorum does not need. */
    synchronized CompletableFuture<Void> addTrailing(BlobId blob, CompletableFuture<Void> allHome) {
        trailingCopies++;
        var _ = CompletableFuture.anyOf(allHome, scheduler.sleep(GRACE)).thenRun(() -> endGrace(blob, allHome));
        return noted();
    }

    /** Counts a damaged part that a read has met. The read does not wait for the note. */
    synchronized void addDamaged(BlobId blob) {
        add(blob, true);
        inBackground(noted());
    }

    private synchronized void endGrace(BlobId blob, CompletableFuture<Void> allHome) {
        trailingCopies--;
        if (!allHome.isDone()) {
            inBackground(addStray(blob, allHome));
        }
    }

    private Item add(BlobId blob, boolean damaged) {
        Item item = new Item(blob, ++tickets, damaged);
        if (items.size() < BLOBS_MAX) {
            items.put(blob, item);
        } else {
            sweepWantedAt = item.ticket;
        }
        return item;
    }

    private CompletableFuture<Void> noted() {
        lastNoteNanos = scheduler.nanoTime();
        if (note == null || note.isCompletedExceptionally()) {
            note = directory.noteStrays(group, true);
        }
        return note;
    }

    private void inBackground(CompletableFuture<Void> noting) {
        Futures.onOutcome(
                noting,
                _ -> {},
                failure -> LOG.warn("Cannot note that group {} needs repair: {}", group, failure.getMessage()));
    }
}
