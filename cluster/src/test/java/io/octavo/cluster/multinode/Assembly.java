package io.octavo.cluster.multinode;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.council.Voters;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.simulation.Machine;
import io.octavo.storage.async.Futures;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for Ratis: the one history of the map, and who leads. It sees which voters can reach each other, and elects
 * nobody in a minority.
 */
final class Assembly {
    private static final Duration TICK = Duration.ofMillis(100);

    /** Whether changes may be slow, and be given up before they take effect. */
    boolean awkward;

    private final Machine world;
    private final Wiring wiring;
    private final Set<Sight> sights;
    private final NavigableMap<Long, ClusterMap> history = new TreeMap<>();
    private final List<ClusterMap> proposals = new ArrayList<>();
    private final Map<Long, Long> proposalsByEpoch = new HashMap<>();
    private final Set<Long> givenUp = new HashSet<>();
    private final Map<NodeId, Councillor> seated = new TreeMap<>();
    private final Map<String, Long> deafUntil = new HashMap<>();
    private @Nullable Councillor leader;
    private int ticksToElection;

    Assembly(Machine world, Wiring wiring, Set<Sight> sights) {
        this.world = world;
        this.wiring = wiring;
        this.sights = sights;
    }

    ClusterMap latest() {
        return history.lastEntry().getValue();
    }

    ClusterMap at(long epoch) {
        return history.get(epoch);
    }

    Optional<Councillor> leader() {
        return Optional.ofNullable(leader);
    }

    void seat(Councillor councillor) {
        seated.put(councillor.self, councillor);
        if (history.isEmpty()) {
            history.put(councillor.current().epoch(), councillor.current());
            tick();
        }
        if (!councillor.current().store().equals(latest().store())) {
            world.chronicle.report("a second store has been made", null);
        }
    }

    void unseat(String address) {
        seated.values().removeIf(councillor -> councillor.address().equals(address));
    }

    /** The old leader takes a while to notice. */
    void depose() {
        if (leader != null) {
            leader.stepDownAfter(world.upTo(Duration.ofSeconds(2)));
            leader = null;
            ticksToElection = world.random.nextInt(12);
        }
    }

    /** For a time, a node has no part in the council. Its other traffic goes on. */
    void deafen(String address, Duration time) {
        world.chronicle.note("For %d ms, %s hears nothing of the council".formatted(time.toMillis(), address));
        deafUntil.put(address, world.after(time));
    }

    void calm() {
        awkward = false;
        deafUntil.clear();
    }

    boolean isDeaf(String address) {
        return world.now() < deafUntil.getOrDefault(address, 0L);
    }

    boolean isLedBy(Councillor councillor) {
        return councillor.equals(leader) && hasMajority(councillor);
    }

    /** Gives the number by which calls name a proposal. */
    long register(ClusterMap proposed) {
        proposals.add(proposed);
        return proposals.size() - 1L;
    }

    void giveUp(long proposal) {
        givenUp.add(proposal);
    }

    boolean hasTakenEffect(long proposal) {
        return Long.valueOf(proposal)
                .equals(proposalsByEpoch.get(proposals.get((int) proposal).epoch()));
    }

    /** A proposal that a leader has taken is committed by whoever leads later, unless another has its epoch by then. */
    CompletableFuture<Void> commit(long proposal) {
        Duration time = awkward && world.oneIn(12) ? Duration.ofSeconds(4) : Duration.ofMillis(20);
        return Futures.repeat(() -> world.sleep(world.upTo(time)).thenApply(_ -> {
            if (leader == null || !hasMajority(leader)) {
                return true;
            }
            ClusterMap map = proposals.get((int) proposal);
            if (map.epoch() == latest().epoch() + 1) {
                proposalsByEpoch.put(map.epoch(), proposal);
                takeEffect(map);
                if (givenUp.contains(proposal)) {
                    sights.add(Sight.FAILED_CHANGE_TAKES_EFFECT);
                }
            }
            return false;
        }));
    }

    private void takeEffect(ClusterMap map) {
        history.put(map.epoch(), map);
        requireNonNull(leader).announce(map);
    }

    private void tick() {
        world.schedule(TICK, this::tick);
        if (leader == null) {
            elect();
        } else if (hasMajority(leader)) {
            reviseVoters(leader);
        } else if (world.oneIn(5)) {
            depose();
        }
    }

    private void elect() {
        List<Councillor> able =
                seated.values().stream().filter(this::hasMajority).toList();
        if (!able.isEmpty() && ticksToElection-- <= 0) {
            leader = world.pick(able);
            leader.lead();
            if (seated.values().stream().filter(Councillor::leads).count() > 1) {
                sights.add(Sight.TWO_LEADERS);
            }
            world.chronicle.note(leader.address() + " leads");
        }
    }

    /** One at a time, and a newcomer before a leaver. */
    private void reviseVoters(Councillor leading) {
        ClusterMap map = latest();
        Map<Boolean, List<NodeEntry>> members = map.nodes().stream()
                .filter(node -> node.standing() == NodeEntry.Standing.MEMBER
                        && !map.disksOf(node.id()).isEmpty())
                .collect(Collectors.partitioningBy(NodeEntry::voter));
        List<NodeEntry> voters = Voters.of(map);
        int wanted = Voters.wanted(map);
        Optional<NodeEntry> changed = members.get(true).size() < wanted
                ? members.get(false).stream()
                        .filter(node -> reaches(leading, node))
                        .findFirst()
                : voters.stream()
                        .filter(_ -> voters.size() > wanted)
                        .min(Comparator.comparing(members.get(true)::contains));
        changed.ifPresent(node -> takeEffect(map.nextEpoch().withNode(node.id(), _ -> node.withVote(!node.voter()))));
    }

    private boolean hasMajority(Councillor councillor) {
        List<NodeEntry> voters = Voters.of(latest());
        return councillor.equals(seated.get(councillor.self))
                && councillor.isAwake()
                && voters.stream().anyMatch(voter -> voter.id().equals(councillor.self))
                && 2
                                * voters.stream()
                                        .filter(voter -> reaches(councillor, voter))
                                        .count()
                        > voters.size();
    }

    private boolean reaches(Councillor from, NodeEntry node) {
        Councillor other = seated.get(node.id());
        return other != null && other.isAwake() && wiring.connects(from.address(), other.address());
    }
}
