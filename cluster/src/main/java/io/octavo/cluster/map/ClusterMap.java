package io.octavo.cluster.map;

import io.octavo.cluster.erasure.Species;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.vdisk.GroupId;
import io.octavo.storage.vdisk.Marks;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Everything that the coordinator decides, at one moment. Changes give a new map and depend on nothing but their
 * arguments, so replicas that apply the same changes hold the same map.
 *
 * @param keyCheck recognizes the key with which all blobs are encrypted; empty if they are not
 * @param epoch rises with every map that takes effect
 */
public record ClusterMap(
        UUID store,
        Bytes keyCheck,
        long epoch,
        List<NodeEntry> nodes,
        List<DiskEntry> disks,
        List<GroupEntry> groups,
        List<Succession> successions,
        List<TabletEntry> tablets) {
    private static final int VERSION = 1;

    public ClusterMap {
        nodes = List.copyOf(nodes);
        disks = List.copyOf(disks);
        groups = List.copyOf(groups);
        successions = List.copyOf(successions);
        tablets = List.copyOf(tablets);
    }

    /** The map of a new store on one node, at epoch 0. Its disks follow the paths, and have no incarnations yet. */
    public static ClusterMap ofLoneNode(UUID store, Bytes keyCheck, Species species, List<String> paths) {
        NodeId node = new NodeId(1);
        List<DiskEntry> disks = IntStream.range(0, paths.size())
                .mapToObj(index -> DiskEntry.member(
                        new DiskId(node.value(), index + 1), 0, new DiskEntry.Site(paths.get(index), "", false, false)))
                .toList();
        List<GroupEntry> groups =
                Placement.groups(species, disks.stream().map(DiskEntry::id).toList());
        return new ClusterMap(
                store, keyCheck, 0, List.of(new NodeEntry(node, "", "")), disks, groups, List.of(), List.of());
    }

    public static ClusterMap decode(Decoder in) {
        in.version("the cluster map", VERSION);
        return new ClusterMap(
                new UUID(in.u64(), in.u64()),
                in.bytes(),
                in.u64(),
                in.list(NodeEntry::decode),
                in.list(DiskEntry::decode),
                in.list(GroupEntry::decode),
                in.list(Succession::decode),
                in.list(TabletEntry::decode));
    }

    public void encode(Encoder out) {
        out.u8(VERSION).u64(store.getMostSignificantBits()).u64(store.getLeastSignificantBits());
        out.bytes(keyCheck).u64(epoch).list(nodes, NodeEntry::encode).list(disks, DiskEntry::encode);
        out.list(groups, GroupEntry::encode)
                .list(successions, Succession::encode)
                .list(tablets, TabletEntry::encode);
    }

    public Optional<DiskEntry> disk(DiskId id) {
        return disks.stream().filter(disk -> disk.id().equals(id)).findFirst();
    }

    /** The disks whose labels keep the map. */
    public List<DiskEntry> voters() {
        return disks.stream().filter(disk -> disk.standing().votes()).toList();
    }

    public Optional<GroupEntry> group(GroupId id) {
        return groups.stream().filter(group -> group.id().equals(id)).findFirst();
    }

    public Optional<GroupId> successorOf(GroupId id) {
        return successions.stream()
                .filter(link -> link.from().equals(id))
                .map(Succession::to)
                .findFirst();
    }

    /** The groups that take new blobs. All are of one species. */
    public List<GroupEntry> writableGroups() {
        Set<GroupId> succeeded = successions.stream().map(Succession::from).collect(Collectors.toSet());
        return groups.stream().filter(group -> !succeeded.contains(group.id())).toList();
    }

    public Species species() {
        return writableGroups().getFirst().species();
    }

    /** The numbers of the slots on a disk that a member or a donor has. */
    public Set<Integer> slotsOn(DiskId disk) {
        return groups.stream()
                .flatMap(GroupEntry::slotsAndDonors)
                .filter(slot -> slot.disk().equals(disk))
                .map(SlotId::number)
                .collect(Collectors.toSet());
    }

    public Optional<TabletEntry> tablet(TabletId id) {
        return tablets.stream().filter(tablet -> tablet.id().equals(id)).findFirst();
    }

    public ClusterMap nextEpoch() {
        return new ClusterMap(store, keyCheck, epoch + 1, nodes, disks, groups, successions, tablets);
    }

    public ClusterMap withDisks(List<DiskEntry> all) {
        return new ClusterMap(store, keyCheck, epoch, nodes, all, groups, successions, tablets);
    }

    public ClusterMap withEachDisk(UnaryOperator<DiskEntry> change) {
        return withDisks(disks.stream().map(change).toList());
    }

    public ClusterMap withDisk(DiskId id, UnaryOperator<DiskEntry> change) {
        return withEachDisk(disk -> disk.id().equals(id) ? change.apply(disk) : disk);
    }

    public ClusterMap withNewDisk(DiskEntry disk) {
        return withDisks(Stream.concat(disks.stream(), Stream.of(disk)).toList());
    }

    /** Puts an empty disk in the place of the one with its id. No vote of the old one counts in the next generations. */
    public ClusterMap withReplacement(DiskEntry disk) {
        return withDisk(disk.id(), _ -> disk)
                .withEachGroup(group -> group.touches(disk.id()) ? group.nextGeneration() : group);
    }

    public ClusterMap withEachGroup(UnaryOperator<GroupEntry> change) {
        return withGroups(groups.stream().map(change).toList());
    }

    public ClusterMap withGroup(GroupId id, UnaryOperator<GroupEntry> change) {
        return withEachGroup(group -> group.id().equals(id) ? change.apply(group) : group);
    }

    /** The newest group is never one that has left the map, so this gives no id twice. */
    public GroupId nextGroupId() {
        return new GroupId(groups.getLast().id().value() + 1);
    }

    public ClusterMap withNewGroup(GroupEntry group) {
        return withGroups(Stream.concat(groups.stream(), Stream.of(group)).toList());
    }

    /** Sends a group's new blobs, and the next generations of its journals, elsewhere. Its disks refuse writes under way. */
    public ClusterMap withSuccession(Succession link) {
        List<Succession> all =
                Stream.concat(successions.stream(), Stream.of(link)).toList();
        return new ClusterMap(store, keyCheck, epoch, nodes, disks, groups, all, tablets)
                .withGroup(link.from(), GroupEntry::nextGeneration)
                .withEachJournal(journal -> journal.getLast().equals(link.from())
                        ? Stream.concat(journal.stream(), Stream.of(link.to())).toList()
                        : journal);
    }

    /** For a group that has a successor, and holds nothing any more. */
    public ClusterMap withoutGroup(GroupId id) {
        if (successorOf(id).isEmpty()) {
            throw new IllegalArgumentException("group " + id + " has no successor");
        }
        return withGroups(
                        groups.stream().filter(group -> !group.id().equals(id)).toList())
                .withEachJournal(journal ->
                        journal.stream().filter(group -> !group.equals(id)).toList());
    }

    /** Grants a tablet's next generation. A tablet that is new gets the group that holds the fewest journals. */
    public ClusterMap withNextGeneration(TabletId id) {
        TabletEntry old = tablet(id).orElseGet(() -> new TabletEntry(id, 0, List.of(quietestGroup()), false));
        return with(new TabletEntry(id, Math.incrementExact(old.generation()), old.journalGroups(), old.started()));
    }

    public ClusterMap withStarted(TabletId id) {
        TabletEntry old = tablet(id).orElseThrow(() -> new IllegalArgumentException("the map has no tablet " + id));
        return with(new TabletEntry(id, old.generation(), old.journalGroups(), true));
    }

    /** What every member of a group must refuse before it votes: all but the last generation granted. */
    public List<Marks.Fence> fencesOf(GroupId group) {
        return tablets.stream()
                .filter(tablet -> tablet.journalGroups().contains(group))
                .map(tablet -> new Marks.Fence(tablet.id(), tablet.generation()))
                .toList();
    }

    private ClusterMap withGroups(List<GroupEntry> all) {
        return new ClusterMap(store, keyCheck, epoch, nodes, disks, all, successions, tablets);
    }

    private ClusterMap withEachJournal(UnaryOperator<List<GroupId>> change) {
        return withTablets(tablets.stream()
                .map(old ->
                        new TabletEntry(old.id(), old.generation(), change.apply(old.journalGroups()), old.started()))
                .toList());
    }

    private ClusterMap with(TabletEntry tablet) {
        return withTablets(Stream.concat(
                        tablets.stream().filter(other -> !other.id().equals(tablet.id())), Stream.of(tablet))
                .sorted(Comparator.comparing(TabletEntry::id))
                .toList());
    }

    private ClusterMap withTablets(List<TabletEntry> all) {
        return new ClusterMap(store, keyCheck, epoch, nodes, disks, groups, successions, all);
    }

    private GroupId quietestGroup() {
        Map<GroupId, Long> journals = tablets.stream()
                .collect(Collectors.groupingBy(tablet -> tablet.journalGroups().getLast(), Collectors.counting()));
        return writableGroups().stream()
                .map(GroupEntry::id)
                .min(Comparator.comparing(group -> journals.getOrDefault(group, 0L)))
                .orElseThrow();
    }
}
