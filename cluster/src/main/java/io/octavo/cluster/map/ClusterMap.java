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
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Everything that the coordinator decides, at one moment. Changes give a new map and depend on nothing but their
 * arguments. Nodes, disks, groups and tablets are in the order of their ids.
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
        ClusterMap bare = ofFounder(store, keyCheck, NodeEntry.member(NodeId.FIRST, "", ""), paths);
        return bare.withGroups(Placement.groups(
                        species, bare.disks.stream().map(DiskEntry::id).toList()))
                .withFirstTablets();
    }

    /** The same for the first node of a cluster, which has no groups and no tablets until the others have joined. */
    public static ClusterMap ofFounder(UUID store, Bytes keyCheck, NodeEntry node, List<String> paths) {
        List<DiskEntry> disks = IntStream.range(0, paths.size())
                .mapToObj(index -> DiskEntry.member(
                        new DiskId(node.id().value(), index + 1),
                        0,
                        new DiskEntry.Site(paths.get(index), "", false, false)))
                .toList();
        return new ClusterMap(store, keyCheck, 0, List.of(node), disks, List.of(), List.of(), List.of());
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

    /** Whether its nodes talk to each other. A cluster may have one node, but a lone node has no address. */
    public boolean isCluster() {
        return !nodes.getFirst().address().isEmpty();
    }

    public Optional<NodeEntry> node(NodeId id) {
        return find(nodes, NodeEntry::id, id);
    }

    /** The nodes that have not been removed. */
    public List<NodeEntry> presentNodes() {
        return nodes.stream()
                .filter(node -> node.standing() != NodeEntry.Standing.REMOVED)
                .toList();
    }

    public Optional<DiskEntry> disk(DiskId id) {
        return find(disks, DiskEntry::id, id);
    }

    public List<DiskEntry> disksOf(NodeId node) {
        return disks.stream().filter(disk -> disk.id().node() == node.value()).toList();
    }

    /** The disks whose labels keep the map of a lone node. */
    public List<DiskEntry> voters() {
        return disks.stream().filter(disk -> disk.standing().votes()).toList();
    }

    public Optional<GroupEntry> group(GroupId id) {
        return find(groups, group -> group.id().value(), id.value());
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
        return find(tablets, TabletEntry::id, id);
    }

    public ClusterMap withNode(NodeId id, UnaryOperator<NodeEntry> change) {
        return withNodes(nodes.stream()
                .map(node -> node.id().equals(id) ? change.apply(node) : node)
                .toList());
    }

    public ClusterMap withNewNode(String zone, String address) {
        NodeEntry node = NodeEntry.member(new NodeId(nodes.getLast().id().value() + 1), zone, address);
        return withNodes(Stream.concat(nodes.stream(), Stream.of(node)).toList());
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
        return withDisks(Stream.concat(disks.stream(), Stream.of(disk))
                .sorted(Comparator.comparing(DiskEntry::id))
                .toList());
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
        return new GroupId(groups.isEmpty() ? 1 : groups.getLast().id().value() + 1);
    }

    public ClusterMap withNewGroups(List<GroupEntry> added) {
        return withGroups(Stream.concat(groups.stream(), added.stream()).toList());
    }

    /** Sends groups' new blobs, and the next generations of their journals, elsewhere. Their disks refuse writes under way. */
    public ClusterMap withSuccessions(List<Succession> links) {
        Map<GroupId, GroupId> next = links.stream().collect(Collectors.toMap(Succession::from, Succession::to));
        List<Succession> all =
                Stream.concat(successions.stream(), links.stream()).toList();
        return new ClusterMap(store, keyCheck, epoch, nodes, disks, groups, all, tablets)
                .withEachGroup(group -> next.containsKey(group.id()) ? group.nextGeneration() : group)
                .withEachJournal(
                        journal -> Stream.concat(journal.stream(), Stream.ofNullable(next.get(journal.getLast())))
                                .toList());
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

    /** Gives a store that has just got its groups the system tablet, and one for all objects. */
    public ClusterMap withFirstTablets() {
        return withNewTablet(null, null, NodeId.FIRST).withNewTablet(Bytes.EMPTY, null, NodeId.FIRST);
    }

    /** Gives a tablet's objects from a point on to a new tablet, which is the last of {@link #tablets} then. */
    public ClusterMap withSplit(TabletId parent, Bytes point, NodeId owner) {
        return withNewTablet(point, parent, owner);
    }

    public ClusterMap withTablet(TabletId id, UnaryOperator<TabletEntry> change) {
        if (tablet(id).isEmpty()) {
            throw new IllegalArgumentException("the map has no tablet " + id);
        }
        return withTablets(tablets.stream()
                .map(tablet -> tablet.id().equals(id) ? change.apply(tablet) : tablet)
                .toList());
    }

    /** What every member of a group must refuse before it votes: all but the last generation granted. */
    public List<Marks.Fence> fencesOf(GroupId group) {
        return tablets.stream()
                .filter(tablet ->
                        tablet.generation() > 0 && tablet.journalGroups().contains(group))
                .map(tablet -> new Marks.Fence(tablet.id(), tablet.generation()))
                .toList();
    }

    private ClusterMap withGroups(List<GroupEntry> all) {
        return new ClusterMap(store, keyCheck, epoch, nodes, disks, all, successions, tablets);
    }

    private ClusterMap withEachJournal(UnaryOperator<List<GroupId>> change) {
        return withTablets(tablets.stream()
                .map(old -> old.withJournalGroups(change.apply(old.journalGroups())))
                .toList());
    }

    /** Its journal goes to the group that holds the fewest. */
    private ClusterMap withNewTablet(@Nullable Bytes start, @Nullable TabletId parent, NodeId owner) {
        TabletId id = tablets.isEmpty()
                ? TabletEntry.SYSTEM
                : new TabletId(tablets.getLast().id().value() + 1);
        TabletEntry tablet = TabletEntry.unborn(id, start, parent, owner, quietestGroup());
        return withTablets(Stream.concat(tablets.stream(), Stream.of(tablet)).toList());
    }

    private ClusterMap withNodes(List<NodeEntry> all) {
        return new ClusterMap(store, keyCheck, epoch, all, disks, groups, successions, tablets);
    }

    private static <T, K extends Comparable<K>> Optional<T> find(List<T> sorted, Function<T, K> idOf, K id) {
        int low = 0;
        for (int high = sorted.size(); low < high; ) {
            int middle = (low + high) >>> 1;
            if (idOf.apply(sorted.get(middle)).compareTo(id) < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low < sorted.size() && idOf.apply(sorted.get(low)).equals(id)
                ? Optional.of(sorted.get(low))
                : Optional.empty();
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
