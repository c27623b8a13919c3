package io.octavo.cluster.coordinator;

import io.octavo.cluster.map.ClusterMap;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the cluster map in the labels of the disks. A map takes effect once a majority of them hold it.
 *
 * <p>A start has read a majority, and so has seen the last map that took effect. It has a majority promise it a new
 * term before it writes any map, so no two starts write under one term, and whatever an earlier start left on a
 * minority is either adopted now or outranked for good.
 */
final class MapRegister {
    private static final Duration DEADLINE = Duration.ofSeconds(20);

    /** A label that was read at the start. */
    record Voter(MapCopy found, LabelWriter writer) {}

    private record Change(UnaryOperator<ClusterMap> edit, CompletableFuture<ClusterMap> applied) {}

    private final List<Voter> voters;
    private final Scheduler scheduler;
    private final long term;
    private final int majority;
    private final List<Change> waiting = new ArrayList<>();
    private boolean committing;

    /** Each map builds on the last proposal: one that failed may be on some labels, so its epoch is spent. */
    private ClusterMap proposed;

    private volatile ClusterMap current;

    private MapRegister(List<Voter> voters, Scheduler scheduler) {
        this.voters = voters;
        this.scheduler = scheduler;
        this.term =
                voters.stream().mapToLong(voter -> voter.found.promised()).max().orElseThrow() + 1;
        this.proposed =
                voters.stream().map(Voter::found).max(MapCopy.AGE).orElseThrow().map();
        this.current = proposed;
        this.majority = majorityOf(proposed);
    }

    /** Takes a new term, and puts the newest map that the voters hold into effect, with an edit. */
    static CompletableFuture<MapRegister> claim(
            List<Voter> voters, Scheduler scheduler, UnaryOperator<ClusterMap> edit) {
        MapRegister register = new MapRegister(voters, scheduler);
        return register.writeMajority(found -> new MapCopy(register.term, found.term(), found.map()))
                .thenCompose(_ -> register.change(edit))
                .thenApply(_ -> register);
    }

    static int majorityOf(ClusterMap map) {
        return map.disks().size() / 2 + 1;
    }

    /** The last map that took effect. */
    ClusterMap current() {
        return current;
    }

    /**
     * Changes the map. Changes that arrive during a write share the next one.
     *
     * @return the map as this edit left it, once that has taken effect
     */
    CompletableFuture<ClusterMap> change(UnaryOperator<ClusterMap> edit) {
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
    CompletableFuture<?> idle() {
        return Futures.all(voters.stream().map(voter -> voter.writer.idle()).toList());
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
                ClusterMap edited = change.edit.apply(proposed);
                proposed = edited;
                answers.add(() -> change.applied.complete(edited));
            } catch (RuntimeException refusal) {
                change.applied.completeExceptionally(refusal);
            }
        }
        MapCopy copy = new MapCopy(term, term, proposed);
        Futures.onOutcome(
                writeMajority(_ -> copy),
                _ -> {
                    current = copy.map();
                    scheduler.execute(this::commitWaiting);
                    answers.forEach(Runnable::run);
                },
                failure -> {
                    scheduler.execute(this::commitWaiting);
                    batch.forEach(change -> change.applied.completeExceptionally(failure));
                });
    }

    private CompletableFuture<Void> writeMajority(UnaryOperator<MapCopy> replacement) {
        CompletableFuture<Void> held = new CompletableFuture<>();
        AtomicInteger synced = new AtomicInteger();
        AtomicInteger failed = new AtomicInteger();
        Scheduler.Alarm deadline =
                scheduler.schedule(DEADLINE, () -> held.completeExceptionally(unwritten("they take too long", null)));
        for (Voter voter : voters) {
            Futures.onOutcome(
                    voter.writer.write(replacement.apply(voter.found)),
                    _ -> {
                        if (synced.incrementAndGet() == majority) {
                            held.complete(null);
                        }
                    },
                    failure -> {
                        if (voters.size() - failed.incrementAndGet() < majority) {
                            held.completeExceptionally(unwritten(failure.getMessage(), failure));
                        }
                    });
        }
        return held.whenComplete((_, _) -> deadline.cancel());
    }

    private StorageException unwritten(@Nullable String reason, @Nullable Throwable cause) {
        return new StorageException(
                Fault.UNAVAILABLE,
                "Cannot write the cluster map to the labels of %d disks: %s".formatted(majority, reason),
                cause);
    }
}
