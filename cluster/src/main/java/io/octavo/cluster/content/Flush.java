package io.octavo.cluster.content;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.background.Progress;
import io.octavo.cluster.background.Routine;
import io.octavo.cluster.span.AddressRange;
import io.octavo.cluster.tablet.Demand;
import io.octavo.cluster.tablet.FreshLayer;
import io.octavo.cluster.tablet.Tablet;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Packs the oldest fresh bytes into a mixed blob, which frees their memory and lets the journal be trimmed. It writes
 * one row however many objects move, since they are named by address. Small writes wait here when it falls behind.
 */
final class Flush {
    private static final Duration WAIT_MAX = Duration.ofSeconds(10);

    private final ContentTablet contents;
    private final Tablet tablet;
    private final FreshLayer fresh;
    private final Scheduler scheduler;
    private final ContentPolicy policy;
    private final Progress progress;
    private final Routine routine;

    private final Demand<Void> demand = new Demand<>();
    private @Nullable CompletableFuture<Void> room;
    private volatile @Nullable Throwable lastFailure;
    private long lastFlushNanos;

    Flush(ContentTablet contents, Tablet tablet, Background background, ContentPolicy policy) {
        this.contents = contents;
        this.scheduler = background.scheduler();
        this.policy = policy;
        this.tablet = tablet;
        fresh = tablet.fresh();
        lastFlushNanos = scheduler.nanoTime();
        progress = background.progress(Progress.Unit.BYTES);
        routine = background.urgentRoutine(
                "Flush of tablet " + tablet.id(), policy.flushInterval().dividedBy(4), progress, this::step);
        var _ = tablet.ended().thenAccept(demand::end);
    }

    /** Completes when all that is fresh now has been flushed. */
    CompletableFuture<Void> all() {
        CompletableFuture<Void> flushed = demand.ask();
        routine.wake();
        return flushed;
    }

    Routine routine() {
        return routine;
    }

    /** While Flush is failing, a writer gets that failure instead of a wait: a full disk must say that it is full. */
    CompletableFuture<Void> room() {
        long unflushed = fresh.unflushedBytes();
        if (unflushed >= policy.mixedBlobBytes()) {
            routine.wake();
        }
        if (unflushed < policy.freshBytesMax()) {
            return Futures.done();
        }
        Throwable failure = lastFailure;
        return failure == null ? waitForRoom() : failedFuture(failure);
    }

    private synchronized CompletableFuture<Void> waitForRoom() {
        if (room == null || room.isDone()) {
            CompletableFuture<Void> waiting = new CompletableFuture<>();
            scheduler.schedule(
                    WAIT_MAX,
                    () -> waiting.completeExceptionally(new StorageException(
                            Fault.OVERLOADED, "small objects arrive faster than they are packed")));
            room = waiting;
        }
        return room;
    }

    private CompletableFuture<Boolean> step() {
        long unflushed = fresh.unflushedBytes();
        // The journal is trimmed only up to the oldest fresh byte.
        Duration interval = policy.flushInterval().dividedBy(contents.headroom().isCramped() ? 10 : 1);
        boolean waitedEnough = scheduler.nanoTime() - lastFlushNanos >= interval.toNanos();
        int blobBytes = contents.headroom().mixedBlobBytes(policy);
        boolean due = unflushed >= blobBytes || (unflushed > 0 && waitedEnough);
        progress.expect(due ? unflushed : 0);
        CompletableFuture<Boolean> flushed = demand.isPending()
                ? demand.serve(() -> flushAll(blobBytes)).thenApply(_ -> true)
                : due ? flushOldest(blobBytes) : completedFuture(false);
        return flushed.whenComplete((_, failure) -> admitWaiters(failure == null ? null : Futures.cause(failure)));
    }

    private CompletableFuture<Void> flushAll(int blobBytes) {
        long end = fresh.flushedEnd() + fresh.unflushedBytes();
        return Futures.repeat(() -> fresh.flushedEnd() < end
                ? flushOldest(blobBytes).thenApplyAsync(_ -> true, scheduler)
                : completedFuture(false));
    }

    private CompletableFuture<Boolean> flushOldest(int blobBytes) {
        List<FreshLayer.Run> runs = new ArrayList<>();
        long size = 0;
        for (FreshLayer.Run run : fresh.unflushed()) {
            if (!runs.isEmpty() && size + run.bytes().length() > blobBytes) {
                break;
            }
            runs.add(run);
            size += run.bytes().length();
        }
        AddressRange range =
                new AddressRange(runs.getFirst().address(), runs.getFirst().address() + size);
        Bytes packed = Bytes.concat(runs.stream().map(FreshLayer.Run::bytes).toList());
        return contents.storeMixed(
                        packed,
                        tablet.id(),
                        List.of(range),
                        change -> change.rows().markFlushed(range.start(), range.end()))
                .thenApply(more -> {
                    lastFlushNanos = scheduler.nanoTime();
                    progress.advance(packed.length());
                    if (contents.headroom().isCramped()) {
                        tablet.checkpointSoon();
                    }
                    return more;
                });
    }

    private void admitWaiters(@Nullable Throwable failure) {
        lastFailure = failure;
        CompletableFuture<Void> waiting;
        synchronized (this) {
            waiting = room;
        }
        if (waiting != null && failure != null) {
            waiting.completeExceptionally(failure);
        } else if (waiting != null && fresh.unflushedBytes() < policy.freshBytesMax()) {
            waiting.complete(null);
        }
    }
}
