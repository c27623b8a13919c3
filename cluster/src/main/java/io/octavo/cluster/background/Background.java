package io.octavo.cluster.background;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;

/** A node's background work. Each routine shows its progress, and gives way while clients are busy. */
public final class Background {
    /** While clients are busy, a routine rests this many times as long as its last step took. */
    private static final int REST_FACTOR = 3;

    private static final Duration REST_MAX = Duration.ofSeconds(2);
    private static final long SAMPLE_NANOS = Duration.ofMillis(500).toNanos();

    /** Fewer operations than this in a sample are no load worth giving way to. */
    private static final int BUSY_OPERATIONS = 4;

    private record Listed(Routine routine, Progress progress) {
        Tally tally() {
            String kind = routine.name().replaceFirst(" of tablet .*", "");
            return progress.tally(kind, routine.problem() != null);
        }
    }

    private final Scheduler scheduler;
    private final List<Listed> listed = new CopyOnWriteArrayList<>();
    /** What routines that have stopped had done, by kind. Its lock makes each count once: here, or as listed. */
    private final Map<String, Tally> retired = new HashMap<>();

    private final LongAdder clientOperations = new LongAdder();
    private long sampledNanos;
    private boolean wasBusy;

    public Background(Scheduler scheduler) {
        this.scheduler = scheduler;
        sampledNanos = scheduler.nanoTime();
    }

    public Scheduler scheduler() {
        return scheduler;
    }

    public Progress progress(Progress.Unit unit) {
        return new Progress(scheduler, unit);
    }

    /** A routine that gives way to clients. It is listed until it has stopped, and the caller starts it. */
    public Routine routine(String name, Duration pause, Progress progress, Supplier<CompletableFuture<Boolean>> step) {
        return urgentRoutine(name, pause, progress, () -> {
            long startNanos = scheduler.nanoTime();
            return step.get()
                    .thenCompose(more -> more ? rest(startNanos).thenApply(_ -> true) : completedFuture(false));
        });
    }

    /** One that never gives way, because clients would have to wait for it. */
    public Routine urgentRoutine(
            String name, Duration pause, Progress progress, Supplier<CompletableFuture<Boolean>> step) {
        Listed entry = new Listed(new Routine(name, scheduler, pause, step), progress);
        listed.add(entry);
        var _ = entry.routine.stopped().thenRun(() -> retire(entry));
        return entry.routine;
    }

    /** Counts a call to a tablet, or a transfer of a blob, that a client is waiting for. */
    public void noteClient() {
        clientOperations.increment();
    }

    public List<Activity> activities() {
        return listed.stream()
                .flatMap(entry -> entry.progress.describe(entry.routine.name(), entry.routine.problem()).stream())
                .toList();
    }

    /** One for each kind of work, whose {@code done} never falls. */
    public List<Tally> tallies() {
        Map<String, Tally> kinds;
        List<Listed> running;
        synchronized (retired) {
            kinds = new TreeMap<>(retired);
            running = List.copyOf(listed);
        }
        running.stream().map(Listed::tally).forEach(tally -> kinds.merge(tally.kind(), tally, Tally::plus));
        return List.copyOf(kinds.values());
    }

    private void retire(Listed entry) {
        Tally last = entry.tally();
        synchronized (retired) {
            listed.remove(entry);
            retired.merge(last.kind(), new Tally(last.kind(), last.unit(), last.done(), 0, 0), Tally::plus);
        }
    }

    private CompletableFuture<Void> rest(long startNanos) {
        Duration rest =
                Duration.ofNanos(Math.min(REST_MAX.toNanos(), REST_FACTOR * (scheduler.nanoTime() - startNanos)));
        return clientsAreBusy() ? scheduler.sleep(rest) : Futures.done();
    }

    private synchronized boolean clientsAreBusy() {
        long elapsed = scheduler.nanoTime() - sampledNanos;
        if (elapsed >= SAMPLE_NANOS) {
            wasBusy = clientOperations.sumThenReset() >= BUSY_OPERATIONS * (elapsed / SAMPLE_NANOS);
            sampledNanos += elapsed;
        }
        return wasBusy;
    }
}
