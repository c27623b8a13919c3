package io.octavo.cluster.council;

import io.octavo.cluster.council.CouncilCalls.Verdict;
import io.octavo.cluster.council.raft.Pace;
import io.octavo.cluster.council.raft.Proposal;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.MapDelta;
import io.octavo.cluster.map.NodeId;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;

/**
 * Turns this node's edits into proposals, a batch at a time. Each builds on a map that has taken effect, so what is
 * committed is never more than {@link #BATCH_MAX} epochs ahead of that.
 */
final class Proposer {
    static final int BATCH_MAX = 50;

    private static final int WAITING_MAX = 4096;

    private record Change(UnaryOperator<ClusterMap> edit, CompletableFuture<ClusterMap> applied) {}

    /** The edits of a batch as run on one map, and what their callers are told if that turns out to be the latest. */
    private record Draft(ClusterMap base, ClusterMap result, List<Runnable> answers) {
        boolean changesNothing() {
            return result.epoch() == base.epoch();
        }

        /** Even one that changes nothing takes an epoch, which shuts out earlier proposals on the same map. */
        MapDelta delta() {
            return MapDelta.between(base, changesNothing() ? base.nextEpoch() : result);
        }

        void answer() {
            answers.forEach(Runnable::run);
        }
    }

    private final CouncilServices services;
    private final Pace pace;
    private final Post post;
    private final KnownMap known;
    private final LeaderLink link;
    private final Chore chore;
    private final List<Change> waiting = new ArrayList<>();
    private boolean working;

    /** A proposal that builds on this epoch may take effect for as long as no later map has. */
    private volatile long lastBase = MapDelta.NO_MAP;

    Proposer(CouncilServices services, Pace pace, Post post, KnownMap known, LeaderLink link) {
        this.services = services;
        this.pace = pace;
        this.post = post;
        this.known = known;
        this.link = link;
        chore = new Chore(services.scheduler(), this::commitWaiting);
    }

    CompletableFuture<ClusterMap> change(UnaryOperator<ClusterMap> edit) {
        Change change = new Change(edit, new CompletableFuture<>());
        synchronized (this) {
            if (waiting.size() >= WAITING_MAX) {
                return CompletableFuture.failedFuture(
                        new StorageException(Fault.OVERLOADED, "Too many changes of the cluster map are waiting"));
            }
            waiting.add(change);
        }
        Scheduler.Alarm alarm = services.scheduler()
                .schedule(
                        pace.elections(LeaderLink.PATIENCE + 2),
                        () -> change.applied.completeExceptionally(
                                Post.unavailable("The nodes that keep the cluster map have not changed it in time")));
        chore.poke();
        return change.applied.whenComplete((_, _) -> alarm.cancel());
    }

    synchronized CompletableFuture<ClusterMap> settle() {
        return known.atLeast(lastBase + 1)
                .filter(_ -> !working)
                .map(CompletableFuture::completedFuture)
                .orElseGet(() -> change(map -> map));
    }

    private void commitWaiting() {
        List<Change> batch;
        synchronized (this) {
            List<Change> first = waiting.subList(0, Math.min(waiting.size(), BATCH_MAX));
            batch = List.copyOf(first);
            first.clear();
            working = true;
            if (!waiting.isEmpty()) {
                chore.poke();
            }
        }
        try {
            commit(batch);
        } catch (RuntimeException failure) {
            batch.forEach(change -> change.applied.completeExceptionally(failure));
        } finally {
            synchronized (this) {
                working = false;
            }
        }
    }

    /** No edit is refused, or found to be needless, on a map that was out of date when it was asked for. */
    private void commit(List<Change> batch) {
        boolean confirmed = false;
        while (!batch.stream().allMatch(change -> change.applied.isDone())) {
            Optional<Draft> draft = known.inEffect().map(recent -> draft(recent.latest(), batch));
            if (draft.isPresent()
                    && (!draft.get().changesNothing() || draft.get().base.epoch() <= lastBase)) {
                propose(draft.get());
                confirmed = true;
            } else if (draft.isPresent() && confirmed) {
                draft.get().answer();
            } else {
                Futures.await(link.confirm());
                confirmed = true;
            }
        }
    }

    /** Each edit that changes something has an epoch of its own, because its caller may store the map that it gets. */
    private static Draft draft(ClusterMap base, List<Change> batch) {
        List<Runnable> answers = new ArrayList<>();
        ClusterMap map = base;
        for (Change change :
                batch.stream().filter(each -> !each.applied.isDone()).toList()) {
            try {
                ClusterMap next = map.nextEpoch();
                ClusterMap edited = change.edit.apply(next);
                if (edited.epoch() != next.epoch() || !edited.store().equals(map.store())) {
                    throw new IllegalArgumentException("an edit may not change the epoch or the store");
                }
                requireOneStep(base, edited);
                ClusterMap left = edited.equals(next) ? map : edited;
                answers.add(() -> change.applied.complete(left));
                map = left;
            } catch (RuntimeException refusal) {
                answers.add(() -> change.applied.completeExceptionally(refusal));
            }
        }
        return new Draft(base, map, answers);
    }

    /** Then any majority of the voters before has a node in common with any majority of those after. */
    private static void requireOneStep(ClusterMap before, ClusterMap after) {
        List<NodeId> old = Voters.idsOf(before);
        List<NodeId> next = Voters.idsOf(after);
        long staying = old.stream().filter(next::contains).count();
        if (next.isEmpty() || old.size() + next.size() - 2 * staying > 1) {
            throw Post.unavailable("The nodes that keep the cluster map change one at a time");
        }
    }

    /** Asking again is harmless: a proposal applies to one epoch, and the leader knows whose did. */
    private void propose(Draft draft) {
        Proposal proposal = new Proposal(services.random().nextLong(), draft.delta());
        lastBase = draft.base.epoch();
        AtomicInteger sent = new AtomicInteger();
        Verdict verdict = Futures.await(link.persist(leader -> {
            sent.incrementAndGet();
            return post.call(leader, CouncilCalls.PROPOSE, proposal, pace.elections(3));
        }));
        Futures.await(known.learn(verdict.news()));
        Long author = verdict.author();
        if (author == null && sent.get() > 1) {
            throw Post.unavailable("It is not known whether a change of the cluster map has taken effect");
        }
        if (author == null || author != proposal.id()) {
            pause(0);
            return;
        }
        draft.answer();
        if (verdict.crowded()) {
            pause(1);
        }
    }

    /** A winner waits longer than the losers, or the node that is closest to the leader would win every race. */
    private void pause(int turns) {
        Futures.await(services.scheduler()
                .sleep(pace.elections(0.02 * (turns + services.random().nextDouble()))));
    }
}
