package io.octavo.cluster.journal;

import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.group.BlobStore;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.CrcMode;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Mutation;
import io.octavo.storage.vdisk.GroupId;
import io.octavo.storage.vdisk.Marks;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;

/**
 * Writes one generation of a journal. Entries are acknowledged in step order, and the first failure ends the writer:
 * the failed entry may be on some disks, so its step can never be used again. An entry that found the disks
 * full has not failed yet, and can be sent again as it is. Confined to one serial executor.
 */
public final class JournalWriter {
    /** Part of the format: a boot relies on no writer ever having had more entries than this in flight. */
    static final int PIPELINE_STEPS_MAX = 8;

    /** One entry syncs while the next is on its way. More would make batches smaller and syncs more frequent. */
    private static final int PIPELINE_STEPS = 2;

    private final BlobStore blobs;
    private final TabletId tablet;
    private final GroupId group;
    private final List<Write> pipeline = new ArrayList<>();

    private final ConcurrentNavigableMap<Position, BlobRef> written = new ConcurrentSkipListMap<>();
    private Position confirmed;
    private Position next;
    private boolean failed;

    private JournalWriter(BlobStore blobs, TabletId tablet, GroupId group, Position confirmed, Position next) {
        this.blobs = blobs;
        this.tablet = tablet;
        this.group = group;
        this.confirmed = confirmed;
        this.next = next;
    }

    /** Starts a generation with the seal that makes {@code history} final. Only the first of a child has mutations. */
    public static CompletableFuture<JournalWriter> seal(
            BlobStore blobs, GroupId group, Marks.Fence fence, History history, List<Mutation> mutations) {
        Position first = new Position(fence.generation(), 0);
        JournalWriter writer = new JournalWriter(blobs, fence.tablet(), group, first, first.next());
        history.replayedBlobs().forEach(blob -> writer.written.put(blob.id().position(), blob));
        Bytes seal = new Entry(history.end(), history.bookmarks(), mutations, Bytes.EMPTY).encode();
        return writer.put(first, seal).thenApply(_ -> writer);
    }

    /** The last acknowledged entry. */
    public Position confirmed() {
        return confirmed;
    }

    /** The synced entries that have not been trimmed, and the last one in any case. For any thread. */
    public List<BlobRef> entries() {
        return List.copyOf(written.values());
    }

    /** Forgets the entries that a published checkpoint has made needless. For any thread. */
    public void trim(Position barrier) {
        written.headMap(barrier).clear();
    }

    public boolean hasRoom() {
        return !failed && pipeline.size() < PIPELINE_STEPS;
    }

    /** Starts a write. When the returned future completes, in either way, call {@link #acknowledge}. */
    public CompletableFuture<Void> append(Bookmarks bookmarks, List<Mutation> mutations, Bytes fresh) {
        if (!hasRoom()) {
            throw new IllegalStateException("the journal of tablet " + tablet + " has no room");
        }
        Entry entry = new Entry(confirmed, bookmarks, mutations, fresh);
        Write write = new Write(next, entry, put(next, entry.encode()));
        pipeline.add(write);
        next = next.next();
        return write.synced;
    }

    /** Whether the oldest entry in flight found the disks full. */
    public boolean isHeldUp() {
        return !pipeline.isEmpty() && pipeline.getFirst().foundNoRoom();
    }

    /** Sends the entries again that found the disks full. The futures are as those of {@link #append}. */
    public List<CompletableFuture<Void>> resend() {
        pipeline.replaceAll(write -> write.foundNoRoom()
                ? new Write(write.position, write.entry, put(write.position, write.entry.encode()))
                : write);
        return pipeline.stream().map(Write::synced).toList();
    }

    /** The oldest entry in flight, if it has been synced; it is confirmed from now on. Throws if its write failed. */
    public Optional<Entry> acknowledge() {
        if (pipeline.isEmpty() || !pipeline.getFirst().synced.isDone() || isHeldUp()) {
            return Optional.empty();
        }
        Write oldest = pipeline.getFirst();
        failed = oldest.synced.isCompletedExceptionally();
        Futures.await(oldest.synced);
        pipeline.removeFirst();
        confirmed = confirmed.next();
        return Optional.of(oldest.entry);
    }

    private CompletableFuture<Void> put(Position position, Bytes entry) {
        BlobId id = new BlobId(tablet, Channel.JOURNAL, position, 0, CrcMode.WHOLE_PART, entry.length(), 0);
        BlobRef blob = new BlobRef(id, group);
        return blobs.put(blob, entry).thenRun(() -> written.put(position, blob));
    }

    private record Write(Position position, Entry entry, CompletableFuture<Void> synced) {
        boolean foundNoRoom() {
            return synced.isCompletedExceptionally() && Fault.FULL.isOf(synced.exceptionNow());
        }
    }
}
