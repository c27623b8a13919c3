package io.octavo.cluster.content;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.background.Progress;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.range.Split;
import io.octavo.cluster.span.Opened;
import io.octavo.cluster.span.Slice;
import io.octavo.cluster.span.Span;
import io.octavo.cluster.span.Tails;
import io.octavo.cluster.tablet.Tablet;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.table.Rows;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Rewrites small appends as large spans. A pass gives one {@link Merge} to each tail that has had time to grow.
 *
 * <p>It rests during a split: the child would inherit a piece that its parent has not flushed.
 */
final class Merging {
    /** A merged span of up to this share of a full blob rides in the journal, as a small object does. */
    private static final int PIECE_SHARE_INVERSE = 256;

    private final ContentTablet contents;
    private final Tablet tablet;
    private final BlobStore blobs;
    private final ContentPolicy policy;
    private final AtomicBoolean anyTails;
    private final Progress progress;
    private Bytes from = Tails.FIRST;
    private boolean progressed;

    /** @param anyTails is changed only inside changes, and so misses none that is still on its way to the disks */
    Merging(ContentTablet contents, BlobStore blobs, ContentPolicy policy, AtomicBoolean anyTails, Progress progress) {
        this.contents = contents;
        this.tablet = contents.tablet();
        this.blobs = blobs;
        this.policy = policy;
        this.anyTails = anyTails;
        this.progress = progress;
    }

    CompletableFuture<Boolean> step() {
        if (!anyTails.get() || blobs.roomForClients() == 0) {
            progress.expect(0);
            return completedFuture(false);
        }
        Tails.Entry oldest = tablet.read(
                        rows -> mustRest(rows) ? Optional.<Tails.Entry>empty() : Tails.next(rows, from))
                .orElse(null);
        if (oldest == null) {
            return endPass();
        }
        from = Tails.after(oldest.sequence());
        if (progress.remaining() == 0) {
            progress.expect(tablet.read(Tails::count));
        }
        Optional<Merge> merge = isRipe(oldest)
                ? tablet.read(rows -> Merge.plan(rows, oldest, policy.mixedBlobBytes()))
                : Optional.empty();
        return merge.map(planned -> merge(planned, oldest)).orElse(completedFuture(true));
    }

    private CompletableFuture<Boolean> endPass() {
        from = Tails.FIRST;
        if (progressed) {
            progressed = false;
            return completedFuture(true);
        }
        return tablet.change(rows -> {
            anyTails.set(Tails.next(rows, Tails.FIRST).isPresent());
            return false;
        });
    }

    /** Much of such a tail is still in memory. A clock that has stepped back holds nothing up. */
    private boolean isRipe(Tails.Entry oldest) {
        Duration age = Duration.between(oldest.added(), contents.scheduler().instant());
        return age.abs().compareTo(policy.flushInterval().dividedBy(2)) >= 0;
    }

    /** A run with lost bytes goes into the pages as it is, so that what follows it can be merged. */
    private CompletableFuture<Boolean> merge(Merge merge, Tails.Entry oldest) {
        return Futures.attempt(() -> read(merge.run()))
                .exceptionallyCompose(failure ->
                        Fault.LOST.isOf(Futures.cause(failure)) ? completedFuture(Bytes.EMPTY) : failedFuture(failure))
                .thenComposeAsync(
                        bytes -> store(bytes.isEmpty() ? merge.movingAtLeast(oldest) : merge, bytes),
                        contents.scheduler());
    }

    private CompletableFuture<Boolean> store(Merge merge, Bytes bytes) {
        if (bytes.length() > policy.mixedBlobBytes() / PIECE_SHARE_INVERSE) {
            return contents.storeBlob(bytes, (change, extent) -> apply(change, merge, List.of(extent)));
        }
        NewContent small = new NewContent.Small(bytes);
        return contents.commit(small, change -> {
            apply(change, merge, change.adopt(small));
            return true;
        });
    }

    private void apply(ContentChange change, Merge merge, List<Span> merged) {
        if (mustRest(change.rows()) || !merge.stillApplies(change.rows())) {
            change.discard(merged);
        } else {
            merge.apply(change, merged);
            progress.advance(merge.tail().size());
            progressed = true;
        }
    }

    private CompletableFuture<Bytes> read(List<Span> run) {
        Encoder packed = new Encoder((int) Span.totalLength(run));
        Opened opened = contents.read(read -> read.openAll(run));
        return Futures.inTurn(joinNeighbours(opened.slices()), slice -> copy(slice, packed))
                .thenApply(_ -> packed.finish())
                .whenComplete((_, _) -> contents.release(requireNonNull(opened.hold())));
    }

    private CompletableFuture<?> copy(Slice slice, Encoder packed) {
        return switch (slice) {
            case Slice.InMemory(Bytes bytes) -> completedFuture(packed.raw(bytes));
            case Slice.Stored(BlobRef blob, int offset, int length) ->
                blobs.get(blob, offset, length).thenAccept(read -> read.forEach(packed::raw));
        };
    }

    /** Appends that came one after the other lie side by side in a mixed blob, and take one read. */
    private static List<Slice> joinNeighbours(List<Slice> slices) {
        List<Slice> joined = new ArrayList<>();
        for (Slice slice : slices) {
            if (!joined.isEmpty()
                    && joined.getLast() instanceof Slice.Stored(BlobRef blob, int offset, int length)
                    && slice instanceof Slice.Stored next
                    && next.blob().equals(blob)
                    && next.offset() == offset + length) {
                joined.set(joined.size() - 1, new Slice.Stored(blob, offset, length + next.length()));
            } else {
                joined.add(slice);
            }
        }
        return joined;
    }

    private static boolean mustRest(Rows rows) {
        return Split.of(rows).isPresent();
    }
}
