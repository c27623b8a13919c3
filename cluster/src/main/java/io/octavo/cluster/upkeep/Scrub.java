package io.octavo.cluster.upkeep;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.background.Progress;
import io.octavo.cluster.background.Routine;
import io.octavo.cluster.coordinator.Coordinator;
import io.octavo.cluster.disks.Bay;
import io.octavo.cluster.healing.Mender;
import io.octavo.cluster.map.DiskEntry.ScrubMark;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.disk.Disk;
import io.octavo.storage.engine.ScrubStep;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Reads every block of every disk and repairs what is damaged: at an interval, when asked, and at once on a disk where a
 * read has met a bad block. Its bookmarks are in the map, and pass a bad block only when that has been dealt with.
 */
public final class Scrub {
    private static final Duration PAUSE = Duration.ofMillis(500);
    private static final Duration SAVE_INTERVAL = Duration.ofSeconds(30);
    private static final Duration STEP_WAIT_MAX = Duration.ofSeconds(20);

    /**
     * What scrubs have done since one was last asked for, or since the start.
     *
     * @param running whether a disk that serves has one to finish
     * @param suspects the disks on which damage was found, and may be more
     */
    public record Status(boolean running, long verifiedBytes, long damagedBlobs, List<Path> suspects) {}

    /** One opening of one disk. Fields are written by one step at a time. */
    private static final class Target {
        final Bay bay;
        final Disk disk;
        volatile ScrubMark mark;
        volatile int signsSeen;
        ScrubStep.@Nullable Extent extent;
        long savedNanos;

        Target(Bay bay, Disk disk) {
            this.bay = bay;
            this.disk = disk;
            mark = bay.entry().scrub();
            signsSeen = disk.doubt().any() ? 0 : disk.doubt().incidents();
        }

        /** Rises whenever the disk meets damage by chance. */
        int signs() {
            return disk.damageMetByReads() + disk.doubt().incidents();
        }
    }

    private final Coordinator coordinator;
    private final Mender mender;
    private final Scheduler scheduler;
    private final Duration interval;
    private final Progress progress;
    private final Routine routine;
    private final Map<Disk, Target> targets = new ConcurrentHashMap<>();
    private final Queue<CompletableFuture<Void>> requests = new ConcurrentLinkedQueue<>();
    private final AtomicLong verifiedBytes = new AtomicLong();
    private final AtomicLong damagedBlobs = new AtomicLong();

    Scrub(Coordinator coordinator, Mender mender, Background background, Duration interval) {
        this.coordinator = coordinator;
        this.mender = mender;
        this.interval = interval;
        scheduler = background.scheduler();
        progress = background.progress(Progress.Unit.BYTES);
        routine = background.routine("Scrubbing", PAUSE, progress, this::step);
    }

    Routine routine() {
        return routine;
    }

    /** Starts a scrub of every disk that serves from its beginning. Completes once a restart would go on with it. */
    public CompletableFuture<Void> request() {
        CompletableFuture<Void> begun = new CompletableFuture<>();
        requests.add(begun);
        routine.wake();
        return begun;
    }

    public Status status() {
        List<Target> all = serving();
        List<Path> suspects = all.stream()
                .filter(target -> target.signs() > target.signsSeen || target.mark.suspect())
                .map(target -> target.bay.entry().path())
                .toList();
        return new Status(
                !suspects.isEmpty() || all.stream().anyMatch(target -> target.mark.next() != null),
                verifiedBytes.get(),
                damagedBlobs.get(),
                suspects);
    }

    private List<Target> serving() {
        return coordinator.disks().all().stream()
                .flatMap(bay ->
                        bay
                                .serving()
                                .map(open -> targets.computeIfAbsent(open.disk(), disk -> new Target(bay, disk)))
                                .stream())
                .toList();
    }

    private CompletableFuture<Boolean> step() {
        targets.keySet().removeIf(disk -> !disk.inService());
        List<Target> all = serving();
        CompletableFuture<Void> request = requests.poll();
        if (request != null) {
            verifiedBytes.set(0);
            damagedBlobs.set(0);
            return Futures.all(all.stream()
                            .map(target -> begin(target, target.mark.suspect()))
                            .toList())
                    .handle((_, failure) ->
                            failure == null ? request.complete(null) : request.completeExceptionally(failure));
        }
        List<CompletableFuture<Boolean>> steps = all.stream()
                .map(target -> Futures.attempt(() -> advance(target)))
                .toList();
        return Futures.all(steps).handle((_, failure) -> {
            progress.expect(all.stream()
                    .mapToLong(target -> target.extent == null ? 0 : Math.max(1, target.extent.bytes()))
                    .sum());
            // A disk that is held up is reported once the others are done.
            boolean more = steps.stream().anyMatch(step -> !step.isCompletedExceptionally() && step.join());
            if (failure != null && !more) {
                throw new CompletionException(Futures.cause(failure));
            }
            return more;
        });
    }

    private CompletableFuture<Boolean> advance(Target target) {
        ScrubMark mark = target.mark;
        ScrubStep.Bookmark next = mark.next();
        int signs = target.signs();
        if (signs > target.signsSeen && !mark.suspect()) {
            CompletableFuture<Boolean> begun = begin(target, true);
            target.signsSeen = signs;
            return begun;
        }
        if (next == null) {
            return scheduler.instant().isBefore(mark.finished().plus(interval))
                    ? completedFuture(false)
                    : begin(target, false);
        }
        ScrubStep.Extent extent = Objects.requireNonNullElseGet(target.extent, () -> target.disk.scrubExtent(next));
        return Futures.within(
                        scheduler,
                        STEP_WAIT_MAX,
                        target.disk.scrub(next),
                        () -> new StorageException(
                                Fault.UNAVAILABLE, target.bay.entry().path() + " does not answer"))
                .thenCompose(step -> mend(target, step.damaged()).thenCompose(_ -> moveOn(target, extent, step)));
    }

    private CompletableFuture<Void> mend(Target target, List<ScrubStep.DamagedPart> damaged) {
        ScrubMark mark = target.mark;
        return (damaged.isEmpty() || mark.suspect()
                        ? Futures.done()
                        : save(target, new ScrubMark(mark.finished(), mark.next(), true)))
                .thenCompose(_ -> Futures.inTurn(
                        damaged,
                        part -> mender.mend(part.part().whole(), part.vdisk())
                                .thenAccept(wanting -> damagedBlobs.addAndGet(wanting ? 1 : 0))));
    }

    /** What was appended after the scrub began is left to the next, so that a scrub ends whatever clients write. */
    private CompletableFuture<Boolean> moveOn(Target target, ScrubStep.Extent extent, ScrubStep step) {
        verifiedBytes.addAndGet(step.verifiedBytes());
        progress.advance(step.verifiedBytes());
        ScrubStep.Bookmark next = step.next();
        if (next == null || next.segment() > extent.lastSegment()) {
            target.extent = null;
            return save(target, new ScrubMark(Instant.ofEpochMilli(scheduler.millis()), null, false));
        }

        target.extent = new ScrubStep.Extent(extent.lastSegment(), extent.bytes() - step.verifiedBytes());
        target.mark = new ScrubMark(target.mark.finished(), next, target.mark.suspect());
        return scheduler.nanoTime() - target.savedNanos >= SAVE_INTERVAL.toNanos()
                ? save(target, target.mark)
                : completedFuture(true);
    }

    private CompletableFuture<Boolean> begin(Target target, boolean suspect) {
        target.extent = null;
        return save(target, new ScrubMark(target.mark.finished(), ScrubStep.Bookmark.START, suspect));
    }

    private CompletableFuture<Boolean> save(Target target, ScrubMark mark) {
        target.mark = mark;
        target.savedNanos = scheduler.nanoTime();
        return coordinator.markScrub(target.bay.entry(), mark).thenApply(_ -> true);
    }
}
