package io.octavo.cluster.layout;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.cluster.map.DiskEntry.Standing;
import io.octavo.cluster.map.DiskFacts;
import io.octavo.cluster.map.DiskFacts.Condition;
import io.octavo.cluster.map.GroupEntry;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.map.SlotId;
import io.octavo.cluster.map.Succession;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.vdisk.GroupId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The zones, disks and groups of a map, linked to each other. */
final class Topology {
    /** How many members may be on their way to one disk of a cluster, and how many on their way from it. */
    static final int MOVES_PER_DISK_MAX = 8;

    private static final DiskFacts GONE = new DiskFacts(Condition.DEAD, 0, 0, 0, 0);

    final boolean isCluster;
    final List<Zone> zones = new ArrayList<>();
    final List<Seating> groups = new ArrayList<>();

    /** The disks that may be given slots. */
    final List<Host> open = new ArrayList<>();

    private final Map<DiskId, Host> hosts = new LinkedHashMap<>();
    private final Set<Species> outlivingZones = EnumSet.noneOf(Species.class);

    Topology(ClusterMap map, Function<DiskId, DiskFacts> facts) {
        isCluster = map.isCluster();
        Map<String, Zone> named = new LinkedHashMap<>();
        for (DiskEntry disk : map.disks()) {
            NodeEntry node = map.node(NodeId.of(disk.id())).orElseThrow();
            Zone zone = named.computeIfAbsent(node.zone(), _ -> new Zone());
            DiskFacts known = node.standing() == NodeEntry.Standing.REMOVED ? GONE : facts.apply(disk.id());
            hosts.put(disk.id(), new Host(disk, node, zone, known, isCluster ? MOVES_PER_DISK_MAX : Integer.MAX_VALUE));
        }
        zones.addAll(named.values());

        Set<GroupId> succeeded =
                map.successions().stream().map(Succession::from).collect(Collectors.toSet());
        map.groups().forEach(group -> seat(group, !succeeded.contains(group.id())));
        groups.forEach(Seating::reserveRoomForArrivals);

        for (DiskEntry disk : map.disks()) {
            Host host = host(disk.id());
            boolean counted = disk.standing() == Standing.MEMBER || host.slotsInUse > 0;
            host.zone.size += counted && !host.dismissed ? 1 : 0;
            if (host.open) {
                host.zone.admit(host);
                open.add(host);
            }
        }
        Stream.of(Species.values())
                .filter(species -> outlivesOneOf(species, zones.stream().mapToInt(zone -> zone.size)))
                .forEach(outlivingZones::add);
    }

    /** Whether a group fits on domains of so many disks each, with no more members in one than it can lose. */
    static boolean outlivesOneOf(Species species, IntStream disks) {
        return disks.map(count -> Math.min(count, species.toleratedFailures())).sum() >= species.width();
    }

    boolean canOutliveZone(Species species) {
        return outlivingZones.contains(species);
    }

    Collection<Host> hosts() {
        return hosts.values();
    }

    /** The open disks of each node that has any. */
    Stream<List<Host>> nodes() {
        return zones.stream().flatMap(zone -> zone.nodes.values().stream());
    }

    private void seat(GroupEntry group, boolean writable) {
        Seating seating = new Seating(this, group.species(), group.seats().size());
        seating.stand(group, writable);
        for (int member = 0; member < group.seats().size(); member++) {
            GroupEntry.Seat seat = group.seats().get(member);
            Host host = use(seat.slot());
            host.groups.add(seating);
            host.slots += writable ? 1 : 0;
            Host donor = seat.donor() == null ? null : use(seat.donor());
            if (donor != null) {
                host.arrivals++;
                donor.departures++;
            }
            seating.put(member, host, donor);
        }
        groups.add(seating);
    }

    private Host use(SlotId slot) {
        Host host = host(slot.disk());
        host.slotsInUse++;
        host.lastSlot = Math.max(host.lastSlot, slot.number());
        return host;
    }

    private Host host(DiskId id) {
        return requireNonNull(hosts.get(id));
    }
}
