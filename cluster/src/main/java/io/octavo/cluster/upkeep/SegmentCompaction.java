package io.octavo.cluster.upkeep;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.background.Progress;
import io.octavo.cluster.background.Routine;
import io.octavo.cluster.disks.LocalDisks;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.disk.Disk;
import io.octavo.storage.engine.CompactionStep;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/** Has the disks give back the space of what has been deleted. */
final class SegmentCompaction {
    private static final Duration PAUSE = Duration.ofSeconds(1);
    private static final Duration STEP_WAIT_MAX = Duration.ofSeconds(2);

    private final LocalDisks disks;
    private final Scheduler scheduler;
    private final Progress progress;
    private final Routine routine;

    /** For each device, the disks that may have more to do in this pass. */
    private final Map<String, Queue<Disk>> turns = new TreeMap<>();

    private final Set<Disk> stepping = ConcurrentHashMap.newKeySet();

    SegmentCompaction(LocalDisks disks, Background background) {
        this.disks = disks;
        scheduler = background.scheduler();
        progress = background.progress(Progress.Unit.BYTES);
        routine = background.routine("Compacting segments", PAUSE, progress, this::step);
    }

    Routine routine() {
        return routine;
    }

    /** The disks of one device take turns, a whole segment each: its reserve has room for the copy of one. */
    private CompletableFuture<Boolean> step() {
        if (turns.isEmpty()) {
            disks.all().stream()
                    .flatMap(bay -> bay.serving().stream())
                    .filter(open -> !stepping.contains(open.disk()))
                    .forEach(open -> turns.computeIfAbsent(open.device(), _ -> new ArrayDeque<>())
                            .add(open.disk()));
        }
        return Futures.all(turns.values().stream().map(this::stepFirst).toList())
                .thenApply(_ -> {
                    turns.values().removeIf(Queue::isEmpty);
                    progress.expect(turns.values().stream()
                            .flatMap(Queue::stream)
                            .mapToLong(Disk::compactionDueBytes)
                            .sum());
                    return !turns.isEmpty();
                });
    }

    /** A disk that fails or hangs says so itself, and loses its turn. */
    private CompletableFuture<Boolean> stepFirst(Queue<Disk> turn) {
        Disk disk = turn.element();
        stepping.add(disk);
        CompletableFuture<CompactionStep> step = disk.compact().whenComplete((_, _) -> stepping.remove(disk));
        return Futures.within(
                        scheduler,
                        STEP_WAIT_MAX,
                        step,
                        () -> new StorageException(Fault.UNAVAILABLE, "the disk is slow"))
                .exceptionally(_ -> CompactionStep.IDLE)
                .thenApply(done -> {
                    progress.advance(done.bytes());
                    if (done.outcome() != CompactionStep.Outcome.UNDER_WAY) {
                        turn.remove();
                    }
                    return done.outcome() == CompactionStep.Outcome.FINISHED_SEGMENT && turn.add(disk);
                });
    }
}
