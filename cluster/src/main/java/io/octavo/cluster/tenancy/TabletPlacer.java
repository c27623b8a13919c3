package io.octavo.cluster.tenancy;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.Council;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.cluster.peers.Pulse;
import io.octavo.cluster.peers.TabletPulse;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.TabletId;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Names the owners of tablets, on the node that leads. A tablet leaves a node that is unfit to serve it, or on which it
 * cannot start; and one at a time moves from the busiest node to the idlest. A wrong choice costs time, never data.
 */
public final class TabletPlacer {
    private static final Logger LOG = LoggerFactory.getLogger(TabletPlacer.class);

    public static final Duration PAUSE = Duration.ofMillis(200);

    /** How long a node that answers may be without its lease, or slow. */
    private static final Duration PATIENCE = Duration.ofSeconds(2);

    private static final Duration FAILING_PATIENCE = Duration.ofSeconds(15);

    /** How long a node must have been fit before it is given tablets for the sake of balance. */
    private static final Duration PROBATION = Duration.ofSeconds(3);

    /** A tablet that has moved has yet to show its load. */
    private static final Duration SETTLING = Duration.ofSeconds(10);

    private static final Duration BALANCE_INTERVAL = Duration.ofSeconds(1);
    private static final int HOT_WEIGHT = 8;

    private record Move(TabletEntry tablet, NodeId to, String reason) {}

    private record Fitness(boolean fit, long sinceNanos) {}

    private final Council council;
    private final Supplier<List<Pulse>> pulses;
    private final Scheduler scheduler;
    private final Map<NodeId, Fitness> fitness = new HashMap<>();
    private final Map<TabletId, Long> failingSinceNanos = new HashMap<>();
    private final Map<TabletId, Long> movedNanos = new HashMap<>();
    private long balancedNanos;

    /** The pulses are those of all nodes that are up, this one among them. */
    public TabletPlacer(Council council, Supplier<List<Pulse>> pulses, Scheduler scheduler) {
        this.council = council;
        this.pulses = pulses;
        this.scheduler = scheduler;
        balancedNanos = scheduler.nanoTime();
    }

    public CompletableFuture<Boolean> step() {
        ClusterMap map = council.current();
        if (!council.leads() || map.presentNodes().size() == 1) {
            fitness.clear();
            council.shun(Set.of());
            return completedFuture(false);
        }
        Map<NodeId, Pulse> up = new TreeMap<>();
        pulses.get().forEach(pulse -> up.put(pulse.node(), pulse));
        // Every lease and every move waits for the leader, so that must not be a slow node either.
        council.shun(map.nodes().stream()
                .filter(NodeEntry::voter)
                .map(NodeEntry::id)
                .filter(node -> isSlow(node, up.values()))
                .collect(Collectors.toSet()));
        Map<NodeId, Integer> loads = loadsOfTheFit(map, up);
        List<Move> moves = rescues(map, up, loads);
        if (moves.isEmpty() && hasPassed(BALANCE_INTERVAL, balancedNanos)) {
            balancedNanos = scheduler.nanoTime();
            balancing(map, up, loads).ifPresent(moves::add);
        }
        return moves.isEmpty() ? completedFuture(false) : carryOut(moves);
    }

    /** Whether more than half of the others that are up find a node slow. */
    public static boolean isSlow(NodeId node, Collection<Pulse> up) {
        return 2 * up.stream().filter(pulse -> pulse.slow().contains(node)).count() > Math.max(1, up.size() - 1);
    }

    private Map<NodeId, Integer> loadsOfTheFit(ClusterMap map, Map<NodeId, Pulse> up) {
        Map<NodeId, Integer> loads = new TreeMap<>();
        for (NodeEntry node : map.nodes()) {
            Pulse pulse = up.get(node.id());
            boolean fit = pulse != null
                    && pulse.leased()
                    && !pulse.leaving()
                    && node.standing() == NodeEntry.Standing.MEMBER
                    && !isSlow(node.id(), up.values());
            fitness.merge(node.id(), new Fitness(fit, scheduler.nanoTime()), (old, now) -> old.fit == fit ? old : now);
            if (fit) {
                loads.put(node.id(), 0);
            }
        }
        map.tablets().forEach(tablet -> loads.computeIfPresent(tablet.owner(), (_, load) -> load + weight(tablet, up)));
        return loads;
    }

    private List<Move> rescues(ClusterMap map, Map<NodeId, Pulse> up, Map<NodeId, Integer> loads) {
        List<Move> moves = new ArrayList<>();
        for (TabletEntry tablet : map.tablets()) {
            String reason = reasonToLeave(tablet, up);
            Optional<NodeId> idlest = loads.keySet().stream()
                    .filter(node -> reason != null && !node.equals(tablet.owner()))
                    .min(Comparator.comparing(loads::get));
            if (reason != null && idlest.isPresent()) {
                moves.add(new Move(tablet, idlest.get(), reason));
                loads.merge(idlest.get(), weight(tablet, up), Integer::sum);
            }
        }
        return moves;
    }

    private @Nullable String reasonToLeave(TabletEntry tablet, Map<NodeId, Pulse> up) {
        Pulse owner = up.get(tablet.owner());
        if (owner == null || owner.leaving()) {
            return owner == null ? "its node is down" : "its node is stopping";
        }
        Fitness known = requireNonNull(fitness.get(tablet.owner()));
        if (!known.fit && hasPassed(PATIENCE, known.sinceNanos)) {
            return "its node is slow, cut off or draining";
        }
        if (owner.tablet(tablet).filter(pulse -> !pulse.failure().isEmpty()).isEmpty()) {
            failingSinceNanos.remove(tablet.id());
            return null;
        }
        return hasPassed(FAILING_PATIENCE, failingSinceNanos.computeIfAbsent(tablet.id(), _ -> scheduler.nanoTime()))
                ? "it cannot start where it is"
                : null;
    }

    /** A move lowers the higher of two loads, so moving comes to an end. It waits until every tablet runs. */
    private Optional<Move> balancing(ClusterMap map, Map<NodeId, Pulse> up, Map<NodeId, Integer> loads) {
        Optional<NodeId> idlest = loads.keySet().stream()
                .filter(node -> hasPassed(PROBATION, requireNonNull(fitness.get(node)).sinceNanos))
                .min(Comparator.comparing(loads::get));
        if (idlest.isEmpty()
                || !map.tablets().stream()
                        .allMatch(tablet ->
                                pulseOf(tablet, up).filter(TabletPulse::running).isPresent())) {
            return Optional.empty();
        }
        int least = loads.getOrDefault(idlest.get(), 0);
        movedNanos.values().removeIf(nanos -> hasPassed(SETTLING, nanos));
        // Hot tablets get nodes of their own first. Among equals the youngest moves, and the system tablet last.
        return map.tablets().stream()
                .filter(tablet -> !movedNanos.containsKey(tablet.id())
                        && least + weight(tablet, up) < loads.getOrDefault(tablet.owner(), 0))
                .max(Comparator.<TabletEntry>comparingInt(tablet -> loads.getOrDefault(tablet.owner(), 0))
                        .thenComparingInt(tablet -> weight(tablet, up))
                        .thenComparing(TabletEntry::id))
                .map(tablet -> new Move(tablet, idlest.get(), "that node has less to do"));
    }

    private CompletableFuture<Boolean> carryOut(List<Move> moves) {
        return council.change(map -> {
                    ClusterMap edited = map;
                    for (Move move : moves) {
                        edited = edited.withTablet(
                                move.tablet.id(),
                                entry -> entry.owner().equals(move.tablet.owner()) ? entry.withOwner(move.to) : entry);
                    }
                    return edited;
                })
                .thenApply(_ -> {
                    for (Move move : moves) {
                        LOG.info("Tablet {} moves to node {}, because {}", move.tablet.id(), move.to, move.reason);
                        movedNanos.put(move.tablet.id(), scheduler.nanoTime());
                        failingSinceNanos.remove(move.tablet.id());
                    }
                    return false;
                });
    }

    private boolean hasPassed(Duration time, long sinceNanos) {
        return scheduler.nanoTime() - sinceNanos >= time.toNanos();
    }

    private static int weight(TabletEntry tablet, Map<NodeId, Pulse> up) {
        if (pulseOf(tablet, up).filter(TabletPulse::hot).isEmpty()) {
            return 1;
        }
        // A split for load counts the system tablet's node as spare, so a hot child has to be able to go there.
        return tablet.id().equals(TabletEntry.SYSTEM) ? HOT_WEIGHT / 2 : HOT_WEIGHT;
    }

    private static Optional<TabletPulse> pulseOf(TabletEntry tablet, Map<NodeId, Pulse> up) {
        return Optional.ofNullable(up.get(tablet.owner())).flatMap(pulse -> pulse.tablet(tablet));
    }
}
