package io.octavo.cluster.healing;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.background.Progress;
import io.octavo.cluster.background.Routine;
import io.octavo.cluster.group.GroupProxy;
import io.octavo.cluster.group.GroupView;
import io.octavo.cluster.healing.Membership.GroupState;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.cluster.quorum.Quorum;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.vdisk.GroupId;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides which groups to sweep, and always works on the one whose blobs are in most danger. A group is swept at the
 * start, whenever its disks change, when its backlog asks, and for the sake of orphans a while after a tablet has booted
 * and at an interval. Each node sweeps the groups that are in its care.
 */
public final class Healer {
    private static final Duration PAUSE = Duration.ofMillis(500);
    private static final Duration INTERVAL = Duration.ofHours(1);
    private static final Duration RETRY_MIN = Duration.ofSeconds(1);
    private static final Duration RETRY_MAX = Duration.ofMinutes(1);

    /** Reads that fail for a moment look like damage, so blobs must stay unreadable this long before their slots go. */
    private static final Duration LOSS_PATIENCE = Duration.ofMinutes(1);

    /** By then the reservations that a tablet's last generation left have been committed, or have lapsed. */
    private static final Duration AFTER_BOOT = Duration.ofSeconds(90);

    /** How the last sweep of a group ended, and how long that stands. */
    private record Outcome(
            GroupState state,
            long begunNanos,
            long endedNanos,
            Duration standsFor,
            @Nullable Throwable failure) {}

    private record Running(Sweep sweep, long begunNanos) {}

    private final Membership membership;
    private final GroupProxy groups;
    private final Owners owners;
    private final Scheduler scheduler;
    private final Progress progress;
    private final Routine routine;
    private final Map<GroupId, Running> running = new LinkedHashMap<>();
    private final Map<GroupId, Outcome> outcomes = new LinkedHashMap<>();
    private final Map<GroupState, Long> firstLossNanos = new HashMap<>();
    private long generations;
    private @Nullable Long orphansDueNanos;
    private long orphansSinceNanos;

    public Healer(Membership membership, GroupProxy groups, Owners owners, Background background) {
        orphansSinceNanos = background.scheduler().nanoTime();
        this.membership = membership;
        this.groups = groups;
        this.owners = owners;
        scheduler = background.scheduler();
        progress = background.progress(Progress.Unit.BYTES);
        routine = background.routine("Healing", PAUSE, progress, this::step);
    }

    public Routine routine() {
        return routine;
    }

    private CompletableFuture<Boolean> step() {
        plan();
        progress.expect(
                running.values().stream().mapToLong(run -> run.sweep.bytesDue()).sum());
        Optional<Running> next = running.values().stream().min(Comparator.comparingInt(run -> run.sweep.urgency()));
        if (next.isEmpty()) {
            return outcomes.values().stream()
                    .flatMap(outcome -> Stream.ofNullable(outcome.failure))
                    .findFirst()
                    .map(CompletableFuture::<Boolean>failedFuture)
                    .orElse(completedFuture(false));
        }
        Running run = next.get();
        return Futures.attempt(() ->
                        run.sweep.step(progress).thenCompose(_ -> run.sweep.isOver() ? conclude(run) : Futures.done()))
                .handle((_, failure) -> {
                    if (failure != null || run.sweep.isOver()) {
                        end(run, failure);
                    }
                    return true;
                });
    }

    private void plan() {
        List<GroupState> states =
                membership.groups().stream().filter(GroupState::inCare).toList();
        List<TabletEntry> tablets = membership.tablets();
        noteBoots(tablets);
        Set<GroupState> standing = Set.copyOf(states);
        running.values().removeIf(run -> !standing.contains(run.sweep.state));
        outcomes.values().removeIf(outcome -> !standing.contains(outcome.state));
        firstLossNanos.keySet().retainAll(standing);
        for (GroupState state : states) {
            GroupId id = state.view().id();
            if (!running.containsKey(id) && isDue(state)) {
                Sweep sweep = new Sweep(state, groups, tablets, owners, scheduler);
                if (sweep.care.view().equals(state.view())) {
                    running.put(id, new Running(sweep, scheduler.nanoTime()));
                }
            }
        }
    }

    /** Boots that follow each other closely share a sweep, and those that come during the wait get the next. */
    private void noteBoots(List<TabletEntry> tablets) {
        long now = scheduler.nanoTime();
        long sum = tablets.stream().mapToLong(TabletEntry::generation).sum();
        if (orphansDueNanos != null && now - orphansDueNanos >= 0) {
            orphansSinceNanos = now;
            orphansDueNanos = null;
        }
        if (orphansDueNanos == null && sum != generations) {
            generations = sum;
            orphansDueNanos = now + AFTER_BOOT.toNanos();
        }
    }

    /** Without a disk that may soon return, a sweep would rebuild all its parts on handoffs for nothing. */
    private boolean isDue(GroupState state) {
        GroupView view = state.view();
        if (!Quorum.tolerates(view.species(), view.down()) || (state.awaitsDisk() && !state.rebuilding())) {
            return false;
        }
        Outcome last = outcomes.get(view.id());
        return last == null
                || last.begunNanos - orphansSinceNanos < 0
                || scheduler.nanoTime() - last.endedNanos >= last.standsFor.toNanos()
                || (last.failure == null
                        && view.down() == 0
                        && groups.care(view.id()).backlog().wantsSweep());
    }

    private CompletableFuture<Void> conclude(Running run) {
        Sweep sweep = run.sweep;
        GroupView view = sweep.state.view();
        requireNothingLeftBehind(sweep);
        if (sweep.fullMembers() != 0) {
            return membership
                    .markHealed(sweep.state.without(sweep.fullMembers()))
                    .thenRun(() -> {
                        throw new StorageException(Fault.FULL, "a disk of group " + view.id() + " is full");
                    });
        }
        if (view.down() == 0) {
            sweep.care.backlog().swept(sweep.ticket);
        }
        if (view.successor() == null) {
            return membership.markHealed(sweep.state);
        }
        return Futures.all(membership.tablets().stream()
                        .filter(tablet -> tablet.journalGroups().contains(view.id()))
                        .map(tablet -> dislodge(tablet.id(), view.id()))
                        .toList())
                .thenCompose(lodgers -> !lodgers.contains(true) && sweep.foundEmpty()
                        ? membership.markEmptied(view.id())
                        : membership.markHealed(sweep.state));
    }

    /** Says whether a journal is still in a group, and hastens its leaving. */
    private CompletableFuture<Boolean> dislodge(TabletId tablet, GroupId group) {
        return owners.of(tablet)
                .thenCompose(owner -> owner.hasJournalIn(group)
                        .thenCompose(lodges ->
                                (lodges ? owner.moveJournalFrom(group) : Futures.done()).thenApply(_ -> lodges)));
    }

    /** The end of a sweep may give up the slots that parts have moved from, and with them whatever it could not read. */
    private void requireNothingLeftBehind(Sweep sweep) {
        GroupView view = sweep.state.view();
        if (!Quorum.tolerates(view.species(), view.unseen()) || (sweep.metLoss() && view.unseen() != 0)) {
            throw new StorageException(
                    Fault.UNAVAILABLE, "group " + view.id() + " may have blobs that only disks which are down hold");
        }
        if (sweep.metLoss() && view.members().stream().anyMatch(member -> member.donor() != null)) {
            long now = scheduler.nanoTime();
            if (now - firstLossNanos.computeIfAbsent(sweep.state, _ -> now) < LOSS_PATIENCE.toNanos()) {
                throw new StorageException(
                        Fault.UNAVAILABLE, "group " + view.id() + " has blobs to move that cannot be read");
            }
        }
    }

    /** A group that is to be emptied, or whose sweep has failed, is tried again after growing pauses. */
    private void end(Running run, @Nullable Throwable failure) {
        GroupView view = run.sweep.state.view();
        Outcome last = outcomes.get(view.id());
        Duration retry = last == null || last.standsFor.equals(INTERVAL)
                ? RETRY_MIN
                : Collections.min(List.of(RETRY_MAX, last.standsFor.multipliedBy(2)));
        running.remove(view.id());
        outcomes.put(
                view.id(),
                new Outcome(
                        run.sweep.state,
                        run.begunNanos,
                        scheduler.nanoTime(),
                        failure == null && view.successor() == null ? INTERVAL : retry,
                        failure == null ? null : Futures.cause(failure)));
    }
}
