package io.octavo.cluster.coordinator;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.coordinator.StoreStatus.DiskReport;
import io.octavo.cluster.coordinator.StoreStatus.DiskState;
import io.octavo.cluster.coordinator.StoreStatus.GroupReport;
import io.octavo.cluster.coordinator.StoreStatus.NodeReport;
import io.octavo.cluster.coordinator.StoreStatus.NodeState;
import io.octavo.cluster.disks.DiskPulse;
import io.octavo.cluster.group.GroupProxy;
import io.octavo.cluster.group.GroupView;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.cluster.map.GroupEntry;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.map.Survival;
import io.octavo.cluster.peers.Fleet;
import io.octavo.cluster.peers.Peer;
import io.octavo.cluster.peers.Pulse;
import io.octavo.cluster.tenancy.TabletPlacer;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.vdisk.GroupId;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Describes the nodes, disks and groups of one map. */
final class Reports {
    private final ClusterMap map;
    private final Fleet fleet;
    private final MapDirectory directory;
    private final GroupProxy proxy;
    private final Steward steward;
    private final Map<NodeId, Pulse> up = new HashMap<>();
    private final Set<GroupId> strayed = new HashSet<>();

    /** For each disk that holds anything. */
    private final Map<DiskId, Holding> holdings = new HashMap<>();

    private record Holding(int slots, boolean hasMembers, boolean lacks) {
        static final Holding NONE = new Holding(0, false, false);

        Holding plus(Holding other) {
            return new Holding(slots + other.slots, hasMembers || other.hasMembers, lacks || other.lacks);
        }
    }

    Reports(ClusterMap map, Fleet fleet, MapDirectory directory, GroupProxy proxy, Presence presence, Steward steward) {
        this.map = map;
        this.fleet = fleet;
        this.directory = directory;
        this.proxy = proxy;
        this.steward = steward;
        for (Pulse pulse : presence.pulses()) {
            up.put(pulse.node(), pulse);
            strayed.addAll(pulse.strays());
        }
        for (GroupEntry group : map.groups()) {
            for (int index = 0; index < group.seats().size(); index++) {
                GroupEntry.Seat seat = group.seats().get(index);
                holdings.merge(
                        seat.slot().disk(), new Holding(1, true, !directory.isWhole(group, index)), Holding::plus);
                Optional.ofNullable(seat.donor())
                        .ifPresent(donor -> holdings.merge(donor.disk(), new Holding(1, false, false), Holding::plus));
            }
        }
    }

    ClusterMap map() {
        return map;
    }

    StoreStatus status(boolean created, List<DiskReport> unused, List<String> ownProblems) {
        Map<DiskId, DiskPulse> pulses = fleet.pulses(map);
        Stream<DiskReport> own = map.disks().stream().map(disk -> report(disk, requireNonNull(pulses.get(disk.id()))));
        Stream<DiskReport> others = unused.stream()
                .filter(folder -> map.disksOf(fleet.self()).stream()
                        .noneMatch(disk -> disk.path().equals(folder.path())));
        int votes = (int) map.voters().stream()
                .filter(disk -> fleet.serving(disk.id()).isPresent())
                .count();
        Survival survival = Survival.of(map, this::lacks);
        boolean cluster = map.isCluster();
        return new StoreStatus(
                map.store(),
                created,
                !map.keyCheck().isEmpty(),
                Stream.concat(own, others).toList(),
                map.groups().stream().map(this::report).toList(),
                cluster ? map.presentNodes().stream().map(this::report).toList() : List.of(),
                cluster ? 0 : map.voters().size() - votes,
                Math.max(
                        0,
                        cluster ? survival.disks() : Math.min(survival.disks(), votes - MapRegister.majorityOf(map))),
                Math.max(0, cluster ? Math.min(survival.nodes(), votesToSpare(_ -> false)) : 0),
                cluster
                        && survival.zone()
                        && map.presentNodes().stream()
                                .allMatch(node ->
                                        votesToSpare(voter -> voter.zone().equals(node.zone())) >= 0),
                requireNonNull(up.get(fleet.self())).leased(),
                ownProblems,
                cluster && !steward.layoutOf(map).improve().edits().isEmpty(),
                fleet.local().shareDevice(),
                proxy.roomForClients() == 0);
    }

    /** How many more voters may fail, once these have. Negative if no majority would be left. */
    int votesToSpare(Predicate<NodeEntry> lost) {
        List<NodeEntry> voters = map.nodes().stream().filter(NodeEntry::voter).toList();
        long left = voters.stream()
                .filter(node -> up.containsKey(node.id()) && !lost.test(node))
                .count();
        return (int) left - (voters.size() / 2 + 1);
    }

    /** The nodes that still answer, but are about to stop or are out of touch with the council. */
    Stream<NodeId> failingNodes() {
        return up.values().stream()
                .filter(pulse -> pulse.leaving() || !pulse.leased())
                .map(Pulse::node);
    }

    /** Whether a member is out of service, or may lack parts. */
    boolean lacks(GroupEntry group, int index) {
        return isDown(group, index) || !directory.isWhole(group, index);
    }

    /** The note of a node that is down stands for a backlog that cannot be asked. */
    boolean hasStrays(GroupEntry group) {
        return strayed.contains(group.id()) || !up.keySet().containsAll(group.strays());
    }

    NodeReport report(NodeEntry node) {
        Pulse pulse = up.get(node.id());
        String reason = "";
        NodeState state = NodeState.UP;
        if (pulse == null) {
            state = NodeState.DOWN;
            reason = fleet.peers().peer(node.id()).map(Peer::trouble).orElse("has not answered yet");
        } else if (TabletPlacer.isSlow(node.id(), up.values())) {
            state = NodeState.SLOW;
            reason = "is slow, and is worked around";
        }
        if (node.standing() == NodeEntry.Standing.DRAINING) {
            state = isNeeded(node) ? NodeState.DRAINING : NodeState.DRAINED;
            reason = state == NodeState.DRAINED ? "" : reason;
        }
        return new NodeReport(
                node, state, reason, pulse != null && pulse.leads(), node.id().equals(fleet.self()));
    }

    private boolean isNeeded(NodeEntry node) {
        return node.voter()
                || map.disksOf(node.id()).stream().anyMatch(disk -> holdings.containsKey(disk.id()))
                || map.tablets().stream().anyMatch(tablet -> tablet.owner().equals(node.id()));
    }

    private boolean isDown(GroupEntry group, int index) {
        GroupView view = proxy.care(group.id()).view();
        return fleet.serving(group.seats().get(index).slot().disk()).isEmpty()
                || (view.id().equals(group.id()) && view.members().get(index).disk() == null);
    }

    private GroupReport report(GroupEntry group) {
        return new GroupReport(
                group.id(),
                group.species(),
                group.tolerates(index -> isDown(group, index)),
                (int) IntStream.range(0, group.seats().size())
                        .filter(index -> lacks(group, index))
                        .count(),
                hasStrays(group),
                map.successorOf(group.id()).isPresent()
                        || group.seats().stream().anyMatch(seat -> seat.donor() != null));
    }

    private DiskReport report(DiskEntry disk, DiskPulse pulse) {
        NodeId node = NodeId.of(disk.id());
        Holding holding = holdings.getOrDefault(disk.id(), Holding.NONE);
        boolean leaving = disk.standing() == DiskEntry.Standing.DRAINING
                || map.node(node).orElseThrow().standing() == NodeEntry.Standing.DRAINING;
        DiskPulse.Service service = pulse.service();
        if (disk.standing() == DiskEntry.Standing.RETIRED) {
            return DiskReport.unopened(
                    node, disk.path(), pulse.released() ? DiskState.DRAINED : DiskState.DRAINING, "", 0);
        }
        if (leaving && disk.standing() != DiskEntry.Standing.DRAINING && holding.slots == 0) {
            return DiskReport.unopened(node, disk.path(), DiskState.DRAINED, "", 0);
        }
        if (service == null) {
            // The report of a node that is down says it for all its disks.
            String reason = up.containsKey(node) ? pulse.trouble() : "";
            return DiskReport.unopened(node, disk.path(), DiskState.OUT_OF_SERVICE, reason, holding.slots);
        }
        long freeBytes = service.room().forClients();
        String reason = "";
        if (holding.lacks) {
            reason = "lacks parts that it should hold";
        } else if (leaving && holding.hasMembers && !map.isCluster()) {
            reason = "has slots that no other disk in service can take: add one, or make room";
        } else if (freeBytes == 0) {
            reason = "is full";
        }
        return new DiskReport(
                node,
                disk.path(),
                leaving ? DiskState.DRAINING : holding.lacks ? DiskState.REBUILDING : DiskState.IN_SERVICE,
                reason,
                holding.slots,
                service.capacityBytes(),
                service.usedBytes(),
                freeBytes);
    }
}
