package io.octavo.cluster.content;

import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.background.Progress;
import io.octavo.cluster.background.Routine;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.healing.BlobOwner;
import io.octavo.cluster.tablet.Serial;
import io.octavo.cluster.tablet.Tablet;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.CrcMode;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.vdisk.GroupId;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;

/** One generation of a tablet whose rows own contents, with its background work. */
public final class ContentTablet {
    /** The most that a {@link NewContent.Small} may hold. */
    public static final int PIECE_BYTES_MAX = 256 << 10;

    private final Tablet tablet;
    private final BlobStore blobs;
    private final Reservations reservations;
    private final Holds holds;
    private final AtomicBoolean compactionDue = new AtomicBoolean(true);
    private final Headroom headroom;
    private final Flush flush;
    private final BlobOwner owner;

    /** The background work starts now, and stops with the generation. */
    public ContentTablet(Tablet tablet, BlobStore blobs, Background background, ContentPolicy policy) {
        this.tablet = tablet;
        this.blobs = blobs;
        reservations = new Reservations(tablet.generation());
        holds = new Holds(tablet);
        owner = new Ownership(tablet, reservations);
        headroom = new Headroom(tablet, blobs, background.scheduler());
        flush = new Flush(this, tablet, background, policy);
        String of = " of tablet " + tablet.id();
        Duration pause = policy.reclaimInterval();
        Progress markers = background.progress(Progress.Unit.ITEMS);
        Progress addresses = background.progress(Progress.Unit.BYTES);
        Progress deadBlobs = background.progress(Progress.Unit.ITEMS);
        Compaction compaction =
                new Compaction(this, tablet, blobs, background.scheduler(), policy, compactionDue, addresses);
        List<Routine> routines = List.of(
                flush.routine(),
                background.routine("Cleanup" + of, pause, markers, new Cleanup(this, tablet, holds, markers)::step),
                background.routine("Compaction" + of, pause, addresses, compaction::step),
                background.routine("Collector" + of, pause, deadBlobs, new Collector(tablet, blobs, deadBlobs)::step));
        routines.forEach(Routine::start);
        var _ = tablet.ended()
                .thenCompose(
                        _ -> Futures.all(routines.stream().map(Routine::stop).toList()));
    }

    public <R> CompletableFuture<R> change(Function<ContentChange, R> change) {
        return tablet.change(rows -> change.apply(changeOf(rows)));
    }

    /** A change that fails as full, sooner than wait for long on a journal without room. */
    public <R> CompletableFuture<R> changeForClient(Function<ContentChange, R> change) {
        if (headroom.isCramped()) {
            flush.routine().wake();
        }
        return headroom.forChange().thenCompose(_ -> tablet.changeOrGiveUp(rows -> change.apply(changeOf(rows))));
    }

    /** See {@link ContentChange#abandon}. */
    public CompletableFuture<?> abandon(Position reservation, List<BlobRef> written) {
        return tablet.changeOrGiveUp(rows -> {
                    changeOf(rows).abandon(reservation, written);
                    return reservation;
                })
                // Left open, it would hold the barrier for good. A sweep finds its blobs.
                .whenComplete((_, _) -> reservations.end(reservation));
    }

    public <R> R read(Function<ContentRead, R> query) {
        return tablet.read(rows -> query.apply(new ContentRead(rows, tablet, holds)));
    }

    public BlobOwner owner() {
        return owner;
    }

    /** How many of its live blobs are beyond repair. */
    public long lostBlobs() {
        return tablet.read(Losses::count);
    }

    /** Completes when the tablet can take the content, which for a small one needs room in the fresh layer. */
    public CompletableFuture<Void> roomFor(NewContent content) {
        if (content instanceof NewContent.InBlobs) {
            return Futures.done();
        }
        // What is left of the disks is for the journal entries that delete.
        blobs.requireRoom();
        return flush.room();
    }

    /** A step of the data channel, under which the caller may write blobs until it commits or abandons them. */
    public Position reserve() {
        return reservations.reserve();
    }

    public void release(Serial hold) {
        holds.release(hold);
    }

    Headroom headroom() {
        return headroom;
    }

    private ContentChange changeOf(Transaction rows) {
        return new ContentChange(rows, tablet.id(), reservations, blobs, () -> compactionDue.set(true));
    }

    /** Stores a mixed blob, then commits it together with the rest of a change. */
    CompletableFuture<Boolean> storeMixed(Bytes bytes, List<AddressRange> ranges, Consumer<ContentChange> rest) {
        GroupId group = blobs.chooseGroup();
        // A put that fails takes room in the journal, and this one would be tried again and again.
        if (!blobs.fits(group, bytes.length())) {
            return failedFuture(new StorageException(Fault.FULL, "the disks have no room for a mixed blob"));
        }
        Position reservation = reserve();
        BlobId id = new BlobId(tablet.id(), Channel.DATA, reservation, 0, CrcMode.NONE, bytes.length(), 0);
        BlobRef blob = new BlobRef(id, group);
        return blobs.put(blob, bytes)
                .thenCompose(_ -> change(change -> {
                    rest.accept(change);
                    change.tag(reservation, List.of(new Slice.Stored(blob, 0, id.size())));
                    new MixedBlob(tablet.id(), id, ranges).put(change.rows());
                    compactionDue.set(true);
                    return true;
                }))
                .exceptionallyCompose(failure -> change(change -> {
                            change.abandon(reservation, List.of(blob));
                            return false;
                        })
                        .thenCompose(_ -> failedFuture(failure)));
    }
}
