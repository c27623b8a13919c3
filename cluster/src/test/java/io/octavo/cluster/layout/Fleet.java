package io.octavo.cluster.layout;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.cluster.map.DiskFacts;
import io.octavo.cluster.map.DiskFacts.Condition;
import io.octavo.cluster.map.GroupEntry;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.map.SlotId;
import io.octavo.cluster.map.Survival;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.label.DiskId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A cluster that exists only as a map and the facts of its disks. */
final class Fleet {
    static final long TERABYTE = 1L << 40;

    final Map<DiskId, DiskFacts> facts = new HashMap<>();
    private final List<NodeEntry> nodes = new ArrayList<>();
    private final List<DiskEntry> disks = new ArrayList<>();
    private ClusterMap map =
            new ClusterMap(new UUID(1, 2), Bytes.EMPTY, 1, nodes, disks, List.of(), List.of(), List.of());

    /** Takes the number of disks of each node, after its zone if it has one: {@code a3 a3 b2}. */
    static Fleet of(String description) {
        Fleet fleet = new Fleet();
        fleet.join(description);
        return fleet;
    }

    /** A lone node with its groups, restarted with an address. */
    static Fleet grownFrom(Species species, String zone, int disks) {
        Fleet fleet = of(zone + disks);
        fleet.map = ClusterMap.ofLoneNode(new UUID(1, 2), Bytes.EMPTY, species, Collections.nCopies(disks, "disk"));
        return fleet;
    }

    void join(String description) {
        for (String node : description.split(" ", -1)) {
            int id = addNode(node.replaceAll("\\d", ""));
            IntStream.range(0, Integer.parseInt(node.replaceAll("\\D", ""))).forEach(_ -> addDisk(id, TERABYTE));
        }
    }

    int addNode(String zone) {
        int id = nodes.size() + 1;
        nodes.add(NodeEntry.member(new NodeId(id), zone, "10.0.%d.%d:9002".formatted(id / 250, id % 250)));
        return id;
    }

    DiskId addDisk(int node, long size) {
        int number = 1;
        while (facts.containsKey(new DiskId(node, number))) {
            number++;
        }
        DiskId id = new DiskId(node, number);
        String mount = "/mnt/disk" + number;
        disks.add(DiskEntry.member(id, id.hashCode(), new DiskEntry.Site(mount + "/octavo", mount, false, false)));
        facts.put(id, new DiskFacts(Condition.SERVING, size, 0, size, 0));
        return id;
    }

    void set(DiskId disk, Condition condition) {
        facts.put(
                disk,
                condition == Condition.SERVING
                        ? new DiskFacts(condition, TERABYTE, 0, TERABYTE, 0)
                        : new DiskFacts(condition, 0, 0, 0, 0));
    }

    void set(int node, Condition condition) {
        disks.stream().filter(disk -> disk.id().node() == node).forEach(disk -> set(disk.id(), condition));
    }

    void stand(int node, NodeEntry.Standing standing) {
        nodes.set(node - 1, nodes.get(node - 1).with(standing));
    }

    ClusterMap map() {
        disks.sort(Comparator.comparing(DiskEntry::id));
        return new ClusterMap(
                map.store(), map.keyCheck(), 1, nodes, disks, map.groups(), map.successions(), map.tablets());
    }

    Layout layout() {
        return new Layout(map(), facts::get);
    }

    Fleet found(Species species) {
        apply(layout().found(species));
        return this;
    }

    void apply(Layout.Plan plan) {
        map = plan.applyTo(map());
    }

    /** Carries out plans, with every move arriving before the next, until there is none. Gives the slots opened. */
    List<SlotId> settle() {
        List<SlotId> opened = new ArrayList<>();
        int rounds = 0;
        for (Layout.Plan plan = layout().improve(); !plan.edits().isEmpty(); plan = layout().improve()) {
            assertThat(rounds++).as("planning comes to an end").isLessThan(100);
            plan.openings().forEach(opening -> opened.add(opening.slot()));
            apply(plan);
            checkMoves();
            map = map.withEachGroup(group -> IntStream.range(0, group.seats().size())
                    .filter(member -> group.seats().get(member).donor() != null)
                    .boxed()
                    .reduce(group, GroupEntry::withoutDonor, (one, _) -> one));
        }
        return opened;
    }

    /** As if all disks served. */
    Survival survival() {
        return Survival.of(map(), (_, _) -> false);
    }

    Map<DiskId, Long> slotCounts() {
        return countBy(map.groups().stream().flatMap(group -> group.slots().stream()), SlotId::disk);
    }

    /** How many members each group has on its nodes, most first, such as {@code 3221}. */
    Set<String> shapes() {
        return map.groups().stream()
                .map(group -> shapeOf(group.slots().stream()))
                .collect(Collectors.toSet());
    }

    static String shapeOf(Stream<SlotId> slots) {
        return countBy(slots, slot -> slot.disk().node()).values().stream()
                .sorted(Comparator.reverseOrder())
                .map(String::valueOf)
                .collect(Collectors.joining());
    }

    String zoneOf(SlotId slot) {
        return nodes.get(slot.disk().node() - 1).zone();
    }

    static <T, K> Map<K, Long> countBy(Stream<T> items, Function<T, K> key) {
        return items.collect(Collectors.groupingBy(key, Collectors.counting()));
    }

    private void checkMoves() {
        Set<SlotId> slots = new HashSet<>();
        Map<DiskId, Integer> arrivals = new HashMap<>();
        for (GroupEntry group : map.groups()) {
            List<SlotId> own = group.slotsAndDonors().toList();
            List<GroupEntry.Seat> moving =
                    group.seats().stream().filter(seat -> seat.donor() != null).toList();
            moving.forEach(seat -> arrivals.merge(seat.slot().disk(), 1, Integer::sum));
            long willing = moving.stream()
                    .filter(seat -> facts.get(seat.donor().disk()).serves())
                    .count();
            if (!own.stream().allMatch(slots::add)
                    || own.stream().map(SlotId::disk).distinct().count() < own.size()
                    || willing
                            > Math.max(group.species().realms(), group.species().toleratedFailures())) {
                throw new AssertionError("a slot or a disk is used twice, or too many members move, in " + group);
            }
        }
        assertThat(arrivals.values()).allMatch(count -> count <= Topology.MOVES_PER_DISK_MAX);
    }
}
