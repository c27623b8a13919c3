package io.octavo.cluster.content;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.background.Progress;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.ledger.Losses;
import io.octavo.cluster.ledger.Tags;
import io.octavo.cluster.span.AddressRange;
import io.octavo.cluster.span.Markers;
import io.octavo.cluster.span.MixedBlob;
import io.octavo.cluster.span.Span;
import io.octavo.cluster.tablet.Tablet;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.table.Rows;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;

/**
 * Rewrites neighbouring mixed blobs as one when they are mostly holes, or many and small. Addresses stay, so no object's
 * row changes. The old blobs get deletion markers, and outlive any download that is reading them.
 *
 * <p>A pass goes through the addresses of each origin in turn: those of the tablet's forebears, and then its own.
 */
final class Compaction {
    private static final int BLOBS_A_STEP = 64;
    private static final int SMALL_BLOBS_TO_MERGE = 8;
    private static final int STRAY_HOLES_A_STEP = 2048;
    private static final TabletId BEFORE_ALL = new TabletId(0);
    /** Every read of a piece decodes its blob's ranges. */
    private static final int RANGES_MAX = 2048;
    /** One change removes the holes of a window, and the changes of clients wait for it. */
    private static final int HOLES_MAX = 4096;

    /** A pass reads every hole, so passes are spaced to spend at most this share of the time on looking. */
    private static final int LOOKING_SHARE_INVERSE = 50;

    private final ContentTablet contents;
    private final Tablet tablet;
    private final BlobStore blobs;
    private final Scheduler scheduler;
    private final ContentPolicy policy;
    private final AtomicBoolean due;
    private final Progress progress;

    private boolean inPass;

    /** Whether this pass, or the last, began on disks that were nearly full. */
    private boolean thrifty;

    private TabletId origin = BEFORE_ALL;
    private long address;
    private boolean atEndOfOrigin;
    private long nextPassNanos;

    Compaction(
            ContentTablet contents,
            Tablet tablet,
            BlobStore blobs,
            Scheduler scheduler,
            ContentPolicy policy,
            AtomicBoolean due,
            Progress progress) {
        this.progress = progress;
        this.contents = contents;
        this.tablet = tablet;
        this.blobs = blobs;
        this.scheduler = scheduler;
        this.policy = policy;
        this.due = due;
        nextPassNanos = scheduler.nanoTime();
    }

    CompletableFuture<Boolean> step() {
        if (!inPass) {
            return startPass();
        }
        if (atEndOfOrigin) {
            return leaveOrigin();
        }
        long startNanos = scheduler.nanoTime();
        long startAddress = address;
        List<Candidate> window = tablet.read(this::nextWindow);
        nextPassNanos += (scheduler.nanoTime() - startNanos) * LOOKING_SHARE_INVERSE;
        progress.advance(address - startAddress);
        // A blob that is all holes costs nothing to drop, whatever its neighbours hold.
        List<Candidate> chosen = isWorthRewriting(window)
                ? window
                : window.stream().filter(candidate -> candidate.live.isEmpty()).toList();
        return chosen.isEmpty()
                ? completedFuture(true)
                : rewrite(chosen).whenComplete((_, failure) -> due.compareAndSet(false, failure != null));
    }

    private CompletableFuture<Boolean> startPass() {
        progress.expect(0);
        boolean tight = contents.isTight();
        if (scheduler.nanoTime() - nextPassNanos < 0 || !(due.getAndSet(false) || (tight && !thrifty))) {
            return completedFuture(false);
        }
        thrifty = tight;
        inPass = true;
        origin = BEFORE_ALL;
        atEndOfOrigin = true;
        progress.expect(tablet.fresh().flushedEnd());
        nextPassNanos = scheduler.nanoTime();
        // The change that made the pass due may still be in the journal's pipeline.
        return tablet.change(_ -> true);
    }

    /** A child inherits rows whose pieces its parent had not flushed. Their holes lie beyond every blob that it will have. */
    private CompletableFuture<Boolean> leaveOrigin() {
        List<AddressRange> strays = origin.equals(tablet.id())
                ? List.of()
                : tablet.read(rows -> Markers.holes(rows, origin, address, Long.MAX_VALUE, STRAY_HOLES_A_STEP));
        if (!strays.isEmpty()) {
            return tablet.change(change -> {
                strays.forEach(hole -> Markers.removeHole(change, origin, hole));
                return true;
            });
        }
        Optional<TabletId> next = tablet.read(
                rows -> Stream.of(MixedBlob.nextOrigin(rows, origin), Markers.nextOriginOfHoles(rows, origin))
                        .flatMap(Optional::stream)
                        .min(Comparator.naturalOrder()));
        inPass = next.isPresent();
        origin = next.orElse(BEFORE_ALL);
        address = 0;
        atEndOfOrigin = false;
        return completedFuture(true);
    }

    /** The next neighbours that are each mostly holes or small, and whose live bytes fit one blob. */
    private List<Candidate> nextWindow(Rows rows) {
        List<Candidate> window = new ArrayList<>();
        int blobBytes = contents.headroom().mixedBlobBytes(policy);
        long liveBytes = 0;
        int ranges = 0;
        int holes = 0;
        while (window.size() < BLOBS_A_STEP) {
            Optional<MixedBlob> next = MixedBlob.find(rows, origin, address);
            if (next.isEmpty()) {
                atEndOfOrigin = true;
                break;
            }
            Candidate candidate = Candidate.of(rows, next.get());
            liveBytes += candidate.liveBytes();
            ranges += candidate.live.size();
            holes += candidate.holes.size();
            if (!window.isEmpty() && (liveBytes > blobBytes || ranges > RANGES_MAX || holes > HOLES_MAX)) {
                break;
            }
            address = candidate.mixed.end();
            boolean isFine = !hasManyHoles(candidate.size(), candidate.liveBytes())
                    && 4L * candidate.size() > policy.mixedBlobBytes();
            if (isFine || (!candidate.live.isEmpty() && Losses.has(rows, candidate.blob.id()))) {
                break;
            }
            window.add(candidate);
        }
        return window;
    }

    private boolean hasManyHoles(long size, long live) {
        return (size - live) * (thrifty ? 8 : 2) >= size;
    }

    private boolean isWorthRewriting(List<Candidate> window) {
        long size = window.stream().mapToLong(Candidate::size).sum();
        long live = window.stream().mapToLong(Candidate::liveBytes).sum();
        return window.size() >= SMALL_BLOBS_TO_MERGE || (size > 0 && hasManyHoles(size, live));
    }

    private CompletableFuture<Boolean> rewrite(List<Candidate> window) {
        List<AddressRange> ranges =
                window.stream().flatMap(candidate -> candidate.live.stream()).toList();
        if (ranges.isEmpty()) {
            return contents.change(change -> {
                retire(change, window);
                return true;
            });
        }
        Encoder packed =
                new Encoder(window.stream().mapToInt(Candidate::liveBytes).sum());
        return Futures.inTurn(window, candidate -> copyLive(candidate, packed))
                .thenCompose(
                        _ -> contents.storeMixed(packed.finish(), origin, ranges, change -> retire(change, window)));
    }

    private CompletableFuture<Void> copyLive(Candidate candidate, Encoder packed) {
        if (candidate.live.isEmpty()) {
            return Futures.done();
        }
        return blobs.get(candidate.blob, 0, candidate.size())
                .thenAcceptAsync(
                        slices -> {
                            Bytes whole = Bytes.concat(slices);
                            candidate.live.forEach(
                                    range -> packed.raw(whole.slice(candidate.mixed.offsetOf(range), range.length())));
                        },
                        scheduler);
    }

    /** Holes made since the window was read stay, and count against the new blob. */
    private static void retire(ContentChange change, List<Candidate> window) {
        for (Candidate candidate : window) {
            candidate.mixed.remove(change.rows());
            candidate.holes.forEach(hole -> Markers.removeHole(change.rows(), candidate.mixed.origin(), hole));
            change.discard(List.of(new Span.Extent(candidate.blob.id(), 0, candidate.size())));
        }
    }

    private record Candidate(MixedBlob mixed, BlobRef blob, List<AddressRange> holes, List<AddressRange> live) {
        static Candidate of(Rows rows, MixedBlob mixed) {
            List<AddressRange> holes =
                    Markers.holes(rows, mixed.origin(), mixed.start(), mixed.end(), Integer.MAX_VALUE);
            List<AddressRange> live = new ArrayList<>();
            int next = 0;
            for (AddressRange range : mixed.ranges()) {
                long start = range.start();
                for (; next < holes.size() && holes.get(next).start() < range.end(); next++) {
                    live.add(new AddressRange(start, holes.get(next).start()));
                    start = holes.get(next).end();
                }
                live.add(new AddressRange(start, range.end()));
            }
            live.removeIf(range -> range.length() == 0);
            return new Candidate(mixed, Tags.locate(rows, mixed.blob()), holes, live);
        }

        int size() {
            return blob.id().size();
        }

        int liveBytes() {
            return live.stream().mapToInt(AddressRange::length).sum();
        }
    }
}
