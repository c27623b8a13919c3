package io.octavo.cluster.hashing;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.background.Progress;
import io.octavo.cluster.background.Routine;
import io.octavo.cluster.catalog.StoredObjects;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.hosting.Hosting;
import io.octavo.cluster.keyed.BackfillRequests;
import io.octavo.cluster.keyed.BackfillRequests.Backfill;
import io.octavo.cluster.keyed.TreeJob;
import io.octavo.cluster.keyed.TreeRequests;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.cluster.request.TabletLink;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Goes in rounds over the work of some tablets. In a round each job gets one step and each backfill one page, so neither a
 * huge object nor an unreadable one holds up the others.
 */
public final class Hashing {
    public static final Duration PAUSE = Duration.ofMillis(500);

    private static final Logger LOG = LoggerFactory.getLogger(Hashing.class);

    /** An attempt reads and hashes all up to the loss again, and only an operator or an upload can mend that. */
    private static final Duration REST_AFTER_LOSS = Duration.ofMinutes(1);

    private record Loss(Throwable failure, long metNanos) {}

    private final TreeSteps steps;
    private final TabletLink link;
    private final Supplier<List<TabletId>> tablets;
    private final Progress progress;

    /** What is left of the round. Each completes with whether it has moved anything on. */
    private final Deque<Supplier<CompletableFuture<Boolean>>> tasks = new ArrayDeque<>();

    /** By the ids of the jobs that rest. */
    private final Map<Bytes, Loss> losses = new HashMap<>();

    private long bytesListed;
    private boolean advanced;
    private @Nullable Throwable failure;

    public Hashing(TreeSteps steps, Supplier<List<TabletId>> tablets, Progress progress) {
        this.steps = steps;
        this.link = steps.tablets();
        this.tablets = tablets;
        this.progress = progress;
    }

    /** For the tablets that a node runs. It never gives way, because downloads wait for it; one step runs at a time. */
    public static Routine routine(Hosting hosting, StoredObjects objects, BlobStore blobs, Background background) {
        TreeSteps steps = new TreeSteps(
                hosting.link(),
                blobs,
                background.scheduler(),
                JobReader.of(objects),
                TreeSteps.STEP_BYTES,
                TreeRequests.INLINE_BYTES_MAX);
        Supplier<List<TabletId>> running = () -> hosting.runningTablets().stream()
                .filter(tablet -> !tablet.equals(TabletEntry.SYSTEM))
                .toList();
        Progress progress = background.progress(Progress.Unit.BYTES);
        return background.urgentRoutine("Hashing", PAUSE, progress, new Hashing(steps, running, progress)::step);
    }

    /** For a {@link Routine}. It fails only at the end of a round in which something failed and nothing moved on. */
    public CompletableFuture<Boolean> step() {
        if (tasks.isEmpty()) {
            bytesListed = 0;
            advanced = false;
            failure = null;
            long nowNanos = steps.scheduler().nanoTime();
            losses.values().removeIf(loss -> nowNanos - loss.metNanos >= REST_AFTER_LOSS.toNanos());
            tablets.get().forEach(tablet -> tasks.add(() -> list(tablet, null)));
        }
        return Futures.repeat(this::nextTask).thenCompose(_ -> {
            if (tasks.isEmpty()) {
                progress.expect(bytesListed);
            }
            return !advanced && failure != null ? failedFuture(failure) : completedFuture(advanced);
        });
    }

    /** Completes with whether the step goes on, which it does until a task has moved something on. */
    private CompletableFuture<Boolean> nextTask() {
        if (tasks.isEmpty()) {
            return completedFuture(false);
        }
        return Futures.attempt(tasks.remove()).handle((moved, thrown) -> {
            if (thrown != null) {
                failure = Futures.cause(thrown);
                return true;
            }
            advanced |= moved;
            return !moved;
        });
    }

    /** A tablet that is out is reported as such, and is no failure of this work. */
    private CompletableFuture<Boolean> list(TabletId tablet, @Nullable Bytes from) {
        return link.send(new TreeRequests.ListWork(tablet, from)).handle((work, outage) -> {
            if (outage != null) {
                LOG.debug("The jobs of tablet {} wait for the next round", tablet, outage);
                return false;
            }
            if (work.next() != null) {
                tasks.addFirst(() -> list(tablet, work.next()));
            }
            Instant now = steps.scheduler().instant();
            List<TreeJob> due =
                    work.jobs().stream().filter(job -> !job.due().isAfter(now)).toList();
            due.reversed().forEach(job -> tasks.addFirst(() -> hash(job)));
            work.backfills().forEach(backfill -> tasks.addFirst(() -> walk(backfill)));
            bytesListed += due.stream().mapToLong(TreeJob::bytesLeft).sum();
            progress.expect(Math.max(progress.remaining(), bytesListed));
            return false;
        });
    }

    private CompletableFuture<Boolean> hash(TreeJob job) {
        Loss loss = losses.get(job.id());
        if (loss != null) {
            return failedFuture(loss.failure);
        }
        return steps.take(job)
                .thenApply(bytes -> {
                    bytesListed -= bytes;
                    progress.advance(bytes);
                    return true;
                })
                .whenComplete((_, thrown) -> {
                    if (thrown != null && Fault.LOST.isOf(thrown)) {
                        losses.put(
                                job.id().copy(),
                                new Loss(thrown, steps.scheduler().nanoTime()));
                    }
                });
    }

    private CompletableFuture<Boolean> walk(Backfill backfill) {
        return link.send(new BackfillRequests.Find(backfill))
                .thenCompose(page -> Futures.all(
                                page.wanted().stream().map(link::send).toList())
                        .thenCompose(_ -> link.send(new BackfillRequests.Advance(backfill, page.next()))))
                .thenApply(_ -> true);
    }
}
