package io.octavo.cluster.council;

import io.octavo.cluster.council.CouncilCalls.Mark;
import io.octavo.cluster.disks.Labels;
import io.octavo.cluster.disks.MapCopy;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/**
 * What this node has promised and accepted. Both only move forward, no map is accepted under a reign before the promised
 * one, and no answer is given before the labels have synced what it says.
 */
final class LabelKeeper {
    private static final Duration LAG_MAX = Duration.ofSeconds(10);

    private final Labels labels;
    private final Scheduler scheduler;
    private RecentMaps held;
    private long promised;

    /** What was found at the start may be on too few of the disks, so it is written again before it counts. */
    private boolean unwritten = true;

    private CompletableFuture<Void> written = Futures.done();
    private long writtenAtNanos;

    LabelKeeper(Labels labels, MapCopy found, Scheduler scheduler) {
        this.labels = labels;
        this.scheduler = scheduler;
        held = RecentMaps.of(found);
        promised = Math.max(found.promised(), found.term());
        writtenAtNanos = scheduler.nanoTime();
    }

    synchronized MapCopy copy() {
        return new MapCopy(promised, held.reign(), held.latest());
    }

    synchronized Mark mark() {
        return new Mark(promised, held.reign(), held.latest().epoch());
    }

    /** Accepts a committed map if it may and can, and tells what the labels hold then. */
    synchronized CompletableFuture<Mark> keep(News news) {
        if (isWelcome(news.reign(), news.epoch())) {
            held.after(news).ifPresent(this::accept);
        }
        Mark mark = mark();
        return sync().thenApply(_ -> mark);
    }

    /** Promises a reign to one caller at most. */
    synchronized CompletableFuture<MapCopy> promise(long reign) {
        if (reign <= promised) {
            throw Post.unavailable("Reign " + promised + " has been promised already");
        }
        promised = reign;
        unwritten = true;
        MapCopy copy = copy();
        return sync().thenApply(_ -> copy);
    }

    /** Accepts the first map of a reign. That succeeds once at most, so the delegate of a founder is never made twice. */
    synchronized CompletableFuture<Mark> found(News first) {
        if (first.reign() < promised || first.reign() <= held.reign()) {
            throw Post.unavailable("It is too late to found reign " + first.reign());
        }
        return keep(first);
    }

    /** Follows what has taken effect: at once if the reign, the nodes or the disks differ, and otherwise at leisure. */
    synchronized void trail(RecentMaps inEffect) {
        ClusterMap map = inEffect.latest();
        if (isWelcome(inEffect.reign(), map.epoch())
                && (scheduler.nanoTime() - writtenAtNanos >= LAG_MAX.toNanos()
                        || inEffect.reign() != held.reign()
                        || !map.nodes().equals(held.latest().nodes())
                        || !map.disks().equals(held.latest().disks()))) {
            accept(inEffect);
            var _ = sync();
        } else if (written.isCompletedExceptionally() && scheduler.nanoTime() - writtenAtNanos >= LAG_MAX.toNanos()) {
            var _ = sync();
        }
    }

    /** Completes once the last write has ended, well or badly. */
    synchronized CompletableFuture<Void> idle() {
        return written.exceptionally(_ -> null);
    }

    private boolean isWelcome(long reign, long epoch) {
        return reign >= promised
                && (reign > held.reign() || epoch > held.latest().epoch());
    }

    private void accept(RecentMaps later) {
        held = later;
        promised = later.reign();
        unwritten = true;
    }

    private CompletableFuture<Void> sync() {
        if (unwritten || written.isCompletedExceptionally()) {
            unwritten = false;
            writtenAtNanos = scheduler.nanoTime();
            MapCopy copy = copy();
            written = Futures.attempt(() -> labels.write(copy));
        }
        return written;
    }
}
