package io.octavo.cluster.council;

import io.octavo.cluster.council.CouncilCalls.Hail;
import io.octavo.cluster.council.raft.Delegate;
import io.octavo.cluster.council.raft.Pace;
import io.octavo.cluster.council.raft.Replica;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.map.NodeId;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The leader's care for the voters. It changes the map first and Ratis after it, and makes no further change until the two
 * agree.
 */
final class Usher {
    private static final Logger LOG = LoggerFactory.getLogger(Usher.class);
    private static final Duration SILENCE_MAX = Duration.ofSeconds(30);

    /** In election timeouts: how lately a node that counts as live was heard from. */
    private static final int LIVE = 3;

    /** When a node last hailed, and when it last did so and was no voter without a delegate. */
    private record Sighting(@Nullable Delegate delegate, long heardAtNanos, long fitAtNanos) {}

    /** What a leader has heard since it was elected. */
    private record Roll(Delegate leader, long term, long openedAtNanos, Map<NodeId, Sighting> sightings) {}

    private final Scheduler scheduler;
    private final Office office;
    private final KnownMap known;
    private final Proposer proposer;
    private final Duration liveFor;
    private final Duration lostAfter;
    private final Chore chore;
    private @Nullable Roll roll;
    private volatile Set<NodeId> shunned = Set.of();

    Usher(CouncilServices services, Pace pace, Office office, KnownMap known, Proposer proposer) {
        this.scheduler = services.scheduler();
        this.office = office;
        this.known = known;
        this.proposer = proposer;
        liveFor = pace.elections(LIVE);
        lostAfter = Collections.max(List.of(liveFor, Collections.min(List.of(services.deadAfter(), SILENCE_MAX))));
        chore = new Chore(scheduler, () -> office.leading().ifPresent(this::takeNextStep));
    }

    void poke() {
        if (office.leading().isPresent()) {
            chore.poke();
        }
    }

    void shun(Set<NodeId> slow) {
        shunned = Set.copyOf(slow);
    }

    /** Spares the cluster an election when its leader is about to stop. Never fails. */
    CompletableFuture<Void> abdicate() {
        return office.leading()
                .flatMap(replica -> successor(replica).map(replica::handOver))
                .orElseGet(Futures::done)
                .exceptionally(failure -> {
                    LOG.debug("The others will elect a leader: {}", failure.getMessage());
                    return null;
                });
    }

    void note(Replica replica, Hail hail) {
        Roll current = rollOf(replica);
        long now = scheduler.nanoTime();
        Delegate delegate = hail.delegate() != null
                        && hail.delegate().reign() == replica.delegate().reign()
                ? hail.delegate()
                : null;
        boolean fit = delegate != null
                || known.current().node(hail.node()).filter(NodeEntry::voter).isEmpty();
        Sighting last = current.sightings.get(hail.node());
        long lastFit = last == null ? current.openedAtNanos : last.fitAtNanos;
        current.sightings.put(hail.node(), new Sighting(delegate, now, fit ? now : lastFit));
        if (last == null || !Objects.equals(last.delegate, delegate)) {
            chore.poke();
        }
    }

    private synchronized Roll rollOf(Replica replica) {
        Roll current = roll;
        if (current == null || !current.leader.equals(replica.delegate()) || current.term != replica.term()) {
            current = new Roll(replica.delegate(), replica.term(), scheduler.nanoTime(), new ConcurrentHashMap<>());
            roll = current;
        }
        return current;
    }

    private void takeNextStep(Replica replica) {
        ClusterMap map = replica.minutes().map();
        List<NodeId> voters = Voters.idsOf(map);
        boolean inEffect = known.inEffect()
                .filter(recent -> Voters.idsOf(recent.latest()).equals(voters))
                .isPresent();
        if (!inEffect || replica.isReconfiguring()) {
            return;
        }
        Roll current = rollOf(replica);
        Set<Delegate> delegates = replica.delegates();
        Map<NodeId, Delegate> running = new TreeMap<>();
        Voters.Attendance attendance = attendance(current, map, delegates, running);
        NodeId self = replica.delegate().node();

        Optional<Delegate> stray = delegates.stream()
                .filter(delegate ->
                        !voters.contains(delegate.node()) && !delegate.node().equals(self))
                .findAny();
        Optional<Delegate> newcomer = running.values().stream()
                .filter(delegate -> voters.contains(delegate.node()) && !delegates.contains(delegate))
                .findFirst();
        Optional<NodeId> awaited = voters.stream()
                .filter(node ->
                        delegates.stream().noneMatch(delegate -> delegate.node().equals(node)))
                .findFirst();
        boolean staying =
                Voters.eligible(map).stream().anyMatch(node -> node.id().equals(self) && node.voter());
        Optional<Delegate> successor = successor(replica)
                .filter(next -> !staying || (shunned.contains(self) && !shunned.contains(next.node())));
        if (stray.isPresent()) {
            finish(replica.reconfigure(without(delegates, stray.get().node())));
        } else if (newcomer.isPresent()) {
            Set<Delegate> all = without(delegates, newcomer.get().node());
            all.add(newcomer.get());
            finish(replica.reconfigure(all));
        } else if (successor.isPresent()) {
            finish(replica.handOver(successor.get()));
        } else if (awaited.isPresent()) {
            awaited.filter(attendance.lost()::contains).ifPresent(node -> take(new Voters.Step(node, false), voters));
        } else {
            Voters.next(map, attendance)
                    .filter(step -> !step.node().equals(self))
                    .ifPresent(step -> take(step, voters));
        }
    }

    /** The voter that was heard from last, of those that stay. One that is shunned is the last resort. */
    private Optional<Delegate> successor(Replica replica) {
        Map<NodeId, Sighting> sightings = rollOf(replica).sightings;
        Set<Delegate> delegates = replica.delegates();
        Set<NodeId> slow = shunned;
        long now = scheduler.nanoTime();
        return Voters.eligible(replica.minutes().map()).stream()
                .filter(node ->
                        node.voter() && !node.id().equals(replica.delegate().node()))
                .flatMap(node -> Stream.ofNullable(sightings.get(node.id())))
                .filter(last -> now - last.heardAtNanos <= liveFor.toNanos())
                .sorted(Comparator.comparingLong(last -> now - last.heardAtNanos))
                .flatMap(last -> Stream.ofNullable(last.delegate))
                .filter(delegates::contains)
                .sorted(Comparator.comparing(delegate -> slow.contains(delegate.node())))
                .findFirst();
    }

    /** A voter lives only while it runs the delegate that Ratis counts on. Also collects the delegates of those just heard. */
    private Voters.Attendance attendance(
            Roll current, ClusterMap map, Set<Delegate> delegates, Map<NodeId, Delegate> running) {
        long now = scheduler.nanoTime();
        Set<NodeId> live = new HashSet<>();
        Set<NodeId> lost = new HashSet<>();
        for (NodeEntry node : map.nodes()) {
            Sighting last = current.sightings.get(node.id());
            if (now - (last == null ? current.openedAtNanos : last.fitAtNanos) > lostAfter.toNanos()) {
                lost.add(node.id());
            }
            if (last != null && now - last.heardAtNanos <= liveFor.toNanos()) {
                Delegate delegate = last.delegate;
                if (delegate != null) {
                    running.put(node.id(), delegate);
                }
                if (!node.voter() || (delegate != null && delegates.contains(delegate))) {
                    live.add(node.id());
                }
            }
        }
        return new Voters.Attendance(current.leader.node(), live, lost);
    }

    private void take(Voters.Step step, List<NodeId> voters) {
        finish(proposer.change(map -> {
            if (!Voters.idsOf(map).equals(voters)) {
                throw Post.unavailable("The voters have changed meanwhile");
            }
            return map.withNode(step.node(), node -> node.withVote(step.votes()));
        }));
        LOG.info("Node {} {} the cluster map", step.node(), step.votes() ? "now helps to keep" : "no longer keeps");
    }

    private void finish(CompletableFuture<?> step) {
        Futures.await(step);
        chore.poke();
    }

    private static Set<Delegate> without(Set<Delegate> delegates, NodeId node) {
        return delegates.stream()
                .filter(delegate -> !delegate.node().equals(node))
                .collect(Collectors.toCollection(HashSet::new));
    }
}
