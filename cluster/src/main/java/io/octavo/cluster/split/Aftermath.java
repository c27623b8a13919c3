package io.octavo.cluster.split;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.ledger.Tags;
import io.octavo.cluster.loan.LinkedLenders;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.range.Split;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.tablet.Tablet;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.TabletId;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * What a tablet has to do after a split. A child prunes, takes loans for the blobs that it still has tags on, and tells its
 * parent; only then does the parent prune. After a boot, all of it starts again.
 */
final class Aftermath {
    private static final int BLOBS_A_STEP = 2048;
    private static final Duration CLEANUP_WAIT_STEP = Duration.ofMillis(100);
    private static final Duration CLEANUP_WAIT_MAX = Duration.ofSeconds(10);

    private final ContentTablet contents;
    private final Tablet tablet;
    private final TabletLink tablets;

    /** Each is repeated for as long as it says that there is more, or fails. */
    private final Queue<Supplier<CompletableFuture<Boolean>>> stages = new ArrayDeque<>();

    private BlobId unborrowed = BlobId.first(new TabletId(0), Channel.DATA, Position.FIRST);

    Aftermath(ContentTablet contents, TabletLink tablets, Split split) {
        this.contents = contents;
        this.tablets = tablets;
        tablet = contents.tablet();
        stages.add(new Pruning(contents, tablet.read(KeyRange::of))::step);
        if (split.stage() == Split.Stage.INHERITED) {
            stages.add(this::awaitCleanup);
            stages.add(this::borrow);
            stages.add(
                    () -> tablets.send(new Settled(split.other(), tablet.id())).thenApply(_ -> false));
        }
        stages.add(() -> CompletableFuture.runAsync(tablet::compact, contents.scheduler())
                .thenApply(_ -> false));
        stages.add(() -> tablet.change(change -> {
            Split.end(change);
            return false;
        }));
    }

    /** Returns whether more follows. */
    CompletableFuture<Boolean> step() {
        return stages.element().get().thenApply(more -> {
            if (!more) {
                stages.remove();
            }
            return !stages.isEmpty();
        });
    }

    /** This only saves borrowing what is about to be returned, so it does not wait for long downloads. */
    private CompletableFuture<Boolean> awaitCleanup() {
        Scheduler scheduler = contents.scheduler();
        long deadlineNanos = scheduler.nanoTime() + CLEANUP_WAIT_MAX.toNanos();
        return tablet.change(Transaction::nextSerial)
                .thenCompose(pruned -> Futures.repeat(() -> scheduler
                        .sleep(CLEANUP_WAIT_STEP)
                        .thenApply(_ -> contents.hasMarkersBefore(pruned) && scheduler.nanoTime() - deadlineNanos < 0)))
                .thenApply(_ -> false);
    }

    private CompletableFuture<Boolean> borrow() {
        List<BlobRef> blobs = tablet.read(rows -> Tags.borrowed(rows, tablet.id(), unborrowed, BLOBS_A_STEP + 1));
        if (blobs.isEmpty()) {
            return completedFuture(false);
        }
        return contents.reserve()
                .thenCompose(reservation -> new LinkedLenders(tablets)
                        .borrow(reservation, blobs)
                        .thenCompose(_ -> contents.abandon(reservation.position(), List.of())))
                .thenApply(_ -> {
                    unborrowed = blobs.getLast().id();
                    return blobs.size() > BLOBS_A_STEP;
                });
    }
}
