package io.octavo.cluster.content;

import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.background.Progress;
import io.octavo.cluster.background.Routine;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.healing.BlobOwner;
import io.octavo.cluster.ledger.Losses;
import io.octavo.cluster.ledger.Statement;
import io.octavo.cluster.ledger.Tags;
import io.octavo.cluster.span.AddressRange;
import io.octavo.cluster.span.Markers;
import io.octavo.cluster.span.MixedBlob;
import io.octavo.cluster.span.Signposts;
import io.octavo.cluster.span.Slice;
import io.octavo.cluster.span.Span;
import io.octavo.cluster.tablet.Serial;
import io.octavo.cluster.tablet.Tablet;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.vdisk.GroupId;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One generation of a tablet whose rows own contents, with its background work. */
public final class ContentTablet {
    /** The most that a {@link NewContent.Small} may hold. */
    public static final int PIECE_BYTES_MAX = 256 << 10;

    /** Reservations and holds lapse after four times this. */
    public static final Duration RENEWAL_INTERVAL = Duration.ofSeconds(15);

    private final Tablet tablet;
    private final BlobStore blobs;
    private final Lenders lenders;
    private final Scheduler scheduler;
    private final ReservationPool reservations;
    private final Holds holds;
    private final Signposts signposts = new Signposts();
    private final AtomicBoolean compactionDue = new AtomicBoolean(true);
    private final AtomicBoolean anyTails = new AtomicBoolean(true);
    private final Headroom headroom;
    private final Flush flush;
    private final BlobOwner owner;

    /** The background work starts now, and stops with the generation. */
    public ContentTablet(Tablet tablet, BlobStore blobs, Lenders lenders, Background background, ContentPolicy policy) {
        this.tablet = tablet;
        this.blobs = blobs;
        this.lenders = lenders;
        scheduler = background.scheduler();
        reservations = new ReservationPool(tablet);
        holds = new Holds(tablet);
        owner = new Ownership(tablet, reservations);
        headroom = new Headroom(tablet, blobs, scheduler);
        flush = new Flush(this, tablet, background, policy);

        String of = " of tablet " + tablet.id();
        Duration pause = policy.reclaimInterval();
        Progress markers = background.progress(Progress.Unit.ITEMS);
        Progress addresses = background.progress(Progress.Unit.BYTES);
        Progress deadBlobs = background.progress(Progress.Unit.ITEMS);
        Progress appends = background.progress(Progress.Unit.ITEMS);
        Merging merging = new Merging(this, blobs, policy, anyTails, appends);
        Compaction compaction = new Compaction(this, tablet, blobs, scheduler, policy, compactionDue, addresses);
        tablet.runWhileServing(List.of(
                flush.routine(),
                background.routine("Cleanup" + of, pause, markers, new Cleanup(this, tablet, holds, markers)::step),
                background.routine("Compaction" + of, pause, addresses, compaction::step),
                background.routine("Merging the appends" + of, pause, appends, merging::step),
                background.routine("Collector" + of, pause, deadBlobs, new Collector(tablet, blobs, deadBlobs)::step),
                new Routine("Lapsing the transfers" + of, scheduler, Silences.LOOK_INTERVAL, this::lapseSilent)));
    }

    /** For work on rows that own no contents. */
    public Tablet tablet() {
        return tablet;
    }

    public Scheduler scheduler() {
        return scheduler;
    }

    public <R> CompletableFuture<R> change(Function<ContentChange, R> change) {
        return tablet.change(rows -> change.apply(changeOf(rows, null)));
    }

    /** A change that fails as full, sooner than wait for long on a journal without room. */
    public <R> CompletableFuture<R> changeForClient(Function<ContentChange, R> change) {
        return changeForClient(null, change);
    }

    /** A client's change that may adopt this content. It waits for room in the fresh layer, or borrows the blobs of others. */
    public <R> CompletableFuture<R> commit(NewContent content, Function<ContentChange, R> change) {
        if (!(content instanceof NewContent.InBlobs(Reservation upload, List<Slice.Stored> slices))) {
            return roomFor(content).thenCompose(_ -> changeForClient(change));
        }
        List<BlobRef> foreign = slices.stream()
                .map(Slice.Stored::blob)
                .filter(blob -> !blob.id().tablet().equals(tablet.id()))
                .distinct()
                .toList();
        if (foreign.isEmpty() && upload.tablet().equals(tablet.id())) {
            return changeForClient(change);
        }
        return reserve().thenCompose(reservation -> {
            Borrowing borrowing = new Borrowing(upload, foreign, reservation);
            return borrowing
                    .take(lenders)
                    .thenCompose(_ -> changeForClient(borrowing, change))
                    .whenComplete((_, failure) -> borrowing.finish(tablet, lenders, failure == null));
        });
    }

    /** See {@link ContentChange#abandon}. */
    public CompletableFuture<?> abandon(Position reservation, List<BlobRef> written) {
        return tablet.changeOrGiveUp(rows -> {
            changeOf(rows, null).abandon(reservation, written);
            return reservation;
        });
    }

    public <R> R read(Function<ContentRead, R> query) {
        return tablet.read(rows -> query.apply(new ContentRead(rows, tablet, holds, signposts)));
    }

    public BlobOwner owner() {
        return owner;
    }

    /** How many of its own live blobs are beyond repair. */
    public long lostBlobs() {
        return tablet.read(rows -> Losses.count(rows, tablet.id()));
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

    /** The caller may write blobs under it until it commits or abandons them, for as long as it renews it. */
    public CompletableFuture<Reservation> reserve() {
        return reservations.reserve();
    }

    /** Keeps reservations and holds from lapsing. */
    public void renew(List<Position> reserved, List<Serial> held) {
        reservations.renew(reserved);
        holds.renew(held);
    }

    /** For when no gateway can be left that has a reservation of an earlier generation. */
    public CompletableFuture<?> lapseEarlierReservations() {
        return reservations.lapseEarlierGenerations();
    }

    public void release(Serial hold) {
        holds.release(hold);
    }

    /** Says which of some borrowed blobs this tablet does not need. */
    public CompletableFuture<Statement> stateUnheld(List<BlobId> borrowed) {
        return reservations
                .barrier()
                .thenApplyAsync(
                        barrier -> tablet.read(rows -> new Statement(
                                barrier,
                                borrowed.stream()
                                        .filter(blob -> !Tags.isLive(rows, blob))
                                        .toList())),
                        scheduler);
    }

    /** Completes when all that is in the fresh layer now lies in mixed blobs. */
    public CompletableFuture<?> flushAll() {
        return flush.all();
    }

    /** Whether Cleanup has markers left that were written before a serial was given out. */
    public boolean hasMarkersBefore(Serial serial) {
        return tablet.read(rows -> Markers.anyBefore(rows, serial));
    }

    /** Whether the disks are so full that a little garbage is worth much copying. */
    public boolean isTight() {
        return headroom.isTight();
    }

    Headroom headroom() {
        return headroom;
    }

    /** Stores a mixed blob, then commits it together with the rest of a change. */
    CompletableFuture<Boolean> storeMixed(
            Bytes bytes, TabletId origin, List<AddressRange> ranges, Consumer<ContentChange> rest) {
        return storeBlob(bytes, (change, whole) -> {
            rest.accept(change);
            new MixedBlob(origin, whole.blob(), ranges).put(change.rows());
            compactionDue.set(true);
        });
    }

    /** Stores a blob, then commits a change that takes over its one tag. */
    CompletableFuture<Boolean> storeBlob(Bytes bytes, BiConsumer<ContentChange, Span.Extent> taker) {
        GroupId group = blobs.chooseGroup();
        // A put that fails takes room in the journal, and this one would be tried again and again.
        if (!blobs.fits(group, bytes.length())) {
            return failedFuture(new StorageException(Fault.FULL, "the disks have no room to pack small writes"));
        }
        return reserve()
                .thenComposeAsync(
                        reservation -> {
                            BlobRef blob = new BlobRef(reservation.blob(0, bytes.length()), group);
                            return blobs.put(blob, bytes)
                                    .thenCompose(_ -> change(change -> {
                                        change.tag(reservation, List.of(new Slice.Stored(blob, 0, bytes.length())));
                                        taker.accept(change, new Span.Extent(blob.id(), 0, bytes.length()));
                                        return true;
                                    }))
                                    .exceptionallyCompose(failure -> abandon(reservation.position(), List.of(blob))
                                            .thenCompose(_ -> failedFuture(failure)));
                        },
                        scheduler);
    }

    private <R> CompletableFuture<R> changeForClient(@Nullable Borrowing borrowing, Function<ContentChange, R> change) {
        CompletableFuture<Void> room = Futures.done();
        if (headroom.isCramped()) {
            flush.routine().wake();
            room = headroom.forChange();
        }
        return room.thenCompose(_ -> tablet.changeOrGiveUp(rows -> change.apply(changeOf(rows, borrowing))));
    }

    private ContentChange changeOf(Transaction rows, @Nullable Borrowing borrowing) {
        return new ContentChange(rows, borrowing, blobs, () -> compactionDue.set(true), () -> anyTails.set(true));
    }

    private CompletableFuture<Boolean> lapseSilent() {
        return reservations.lapseSilent().thenApply(_ -> {
            holds.lapseSilent();
            return false;
        });
    }
}
