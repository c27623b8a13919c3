package io.octavo.cluster.coordinator;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.disks.LabelWriter;
import io.octavo.cluster.disks.MapCopy;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.Council;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.label.DiskId;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the cluster map in the labels of the disks. A map takes effect once a majority of its voters hold it.
 *
 * <p>A start has read a majority, and so has seen the last map that took effect. It has a majority promise it a new
 * term before it writes any map, so no two starts write under one term, and whatever an earlier start left on a
 * minority is either adopted now or outranked for good. Voters come and go one at a time, each change after the last
 * has taken effect, so that any two majorities in a row have a disk in common.
 */
final class MapRegister implements Council {
    private static final Duration DEADLINE = Duration.ofSeconds(20);

    /** The label of a disk, if it can be written now. */
    interface Labels extends Function<DiskEntry, Optional<LabelWriter>> {}

    private record Change(UnaryOperator<ClusterMap> edit, CompletableFuture<ClusterMap> applied) {}

    private record Voter(DiskId id, long incarnation) {}

    private final Labels labels;
    private final Scheduler scheduler;
    private final long term;
    private final List<Change> waiting = new ArrayList<>();
    private boolean committing;

    /** Each map builds on the last proposal: one that failed may be on some labels, so its epoch is spent. */
    private ClusterMap proposed;

    private volatile ClusterMap current;
    private volatile boolean unsettled;
    private volatile Consumer<ClusterMap> listener = _ -> {};

    private MapRegister(Collection<MapCopy> found, Labels labels, Scheduler scheduler) {
        this.labels = labels;
        this.scheduler = scheduler;
        this.term = found.stream().mapToLong(MapCopy::promised).max().orElseThrow() + 1;
        this.proposed = found.stream().max(MapCopy.AGE).orElseThrow().map();
        this.current = proposed;
    }

    /** Takes a new term, and puts the newest map that was found into effect, with an edit that leaves its voters be. */
    static CompletableFuture<MapRegister> claim(
            Map<DiskId, MapCopy> found, Labels labels, Scheduler scheduler, UnaryOperator<ClusterMap> edit) {
        MapRegister register = new MapRegister(found.values(), labels, scheduler);
        return register.writeMajority(
                        register.current,
                        disk -> Optional.ofNullable(found.get(disk.id()))
                                .map(copy -> new MapCopy(register.term, copy.term(), copy.map())))
                .thenCompose(_ -> register.change(edit))
                .thenApply(_ -> register);
    }

    static int majorityOf(ClusterMap map) {
        return map.voters().size() / 2 + 1;
    }

    @Override
    public ClusterMap current() {
        return current;
    }

    @Override
    public long reign() {
        return term;
    }

    @Override
    public boolean leads() {
        return true;
    }

    @Override
    public CompletableFuture<ClusterMap> confirm() {
        return completedFuture(current);
    }

    @Override
    public void listen(Consumer<ClusterMap> onEffect) {
        listener = onEffect;
    }

    @Override
    public CompletableFuture<ClusterMap> settle() {
        return unsettled ? change(map -> map) : completedFuture(current);
    }

    /** Changes that arrive during a write share the next one. */
    @Override
    public CompletableFuture<ClusterMap> change(UnaryOperator<ClusterMap> edit) {
        Change change = new Change(edit, new CompletableFuture<>());
        synchronized (this) {
            waiting.add(change);
            if (committing) {
                return change.applied;
            }
            committing = true;
        }
        scheduler.execute(this::commitWaiting);
        return change.applied;
    }

    /** Completes once the labels that trail the majority have caught up or failed. */
    @Override
    public CompletableFuture<Void> stop() {
        return Futures.all(current.disks().stream()
                        .flatMap(disk -> labels.apply(disk).stream())
                        .map(LabelWriter::idle)
                        .toList())
                .thenAccept(_ -> {});
    }

    private void commitWaiting() {
        List<Change> batch;
        synchronized (this) {
            batch = List.copyOf(waiting);
            waiting.clear();
            committing = !batch.isEmpty();
        }
        if (batch.isEmpty()) {
            return;
        }
        List<Runnable> answers = new ArrayList<>();
        proposed = proposed.nextEpoch();
        for (Change change : batch) {
            try {
                ClusterMap edited = requireOneStep(change.edit.apply(proposed));
                proposed = edited;
                answers.add(() -> change.applied.complete(edited));
            } catch (RuntimeException refusal) {
                change.applied.completeExceptionally(refusal);
            }
        }
        MapCopy copy = new MapCopy(term, term, proposed);
        Futures.onOutcome(
                writeMajority(proposed, _ -> Optional.of(copy)),
                _ -> {
                    try {
                        current = copy.map();
                        unsettled = false;
                        listener.accept(copy.map());
                    } finally {
                        scheduler.execute(this::commitWaiting);
                        answers.forEach(Runnable::run);
                    }
                },
                failure -> {
                    unsettled = true;
                    scheduler.execute(this::commitWaiting);
                    batch.forEach(change -> change.applied.completeExceptionally(failure));
                });
    }

    private ClusterMap requireOneStep(ClusterMap edited) {
        int changed = votersChanged(proposed, edited);
        if (changed > 0 && changed + votersChanged(current, proposed) > 1) {
            throw new StorageException(Fault.UNAVAILABLE, "The disks that keep the cluster map change one at a time");
        }
        return edited;
    }

    private static int votersChanged(ClusterMap before, ClusterMap after) {
        Set<Voter> either = new HashSet<>();
        Stream.concat(before.voters().stream(), after.voters().stream())
                .map(disk -> new Voter(disk.id(), disk.incarnation()))
                .filter(voter -> !either.add(voter))
                .toList()
                .forEach(either::remove);
        return either.size();
    }

    private CompletableFuture<Void> writeMajority(ClusterMap map, Function<DiskEntry, Optional<MapCopy>> content) {
        List<DiskEntry> voters = map.voters();
        int majority = majorityOf(map);
        CompletableFuture<Void> held = new CompletableFuture<>();
        AtomicInteger synced = new AtomicInteger();
        AtomicInteger failed = new AtomicInteger();
        for (DiskEntry voter : voters) {
            Futures.onOutcome(
                    labels.apply(voter)
                            .flatMap(label -> content.apply(voter).map(label::write))
                            .orElseGet(() -> CompletableFuture.failedFuture(
                                    new StorageException(Fault.UNAVAILABLE, voter.path() + " is out of service"))),
                    _ -> {
                        if (synced.incrementAndGet() == majority) {
                            held.complete(null);
                        }
                    },
                    failure -> {
                        if (voters.size() - failed.incrementAndGet() < majority) {
                            held.completeExceptionally(unwritten(majority, failure.getMessage(), failure));
                        }
                    });
        }
        return Futures.within(scheduler, DEADLINE, held, () -> unwritten(majority, "they take too long", null));
    }

    private static StorageException unwritten(int majority, @Nullable String reason, @Nullable Throwable cause) {
        return new StorageException(
                Fault.UNAVAILABLE,
                "Cannot write the cluster map to the labels of %d disks: %s".formatted(majority, reason),
                cause);
    }
}
