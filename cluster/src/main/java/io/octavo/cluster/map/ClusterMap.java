package io.octavo.cluster.map;

import io.octavo.cluster.erasure.Species;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.vdisk.GroupId;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Everything that the coordinator decides, at one moment. Changes give a new map and depend on nothing but their
 * arguments, so replicas that apply the same changes hold the same map.
 *
 * @param epoch rises with every map that takes effect
 */
public record ClusterMap(
        UUID store,
        long epoch,
        List<NodeEntry> nodes,
        List<DiskEntry> disks,
        List<GroupEntry> groups,
        List<TabletEntry> tablets) {
    private static final int VERSION = 1;

    public ClusterMap {
        nodes = List.copyOf(nodes);
        disks = List.copyOf(disks);
        groups = List.copyOf(groups);
        tablets = List.copyOf(tablets);
    }

    /** The map of a new store on one node, at epoch 0. Its disks follow the paths, and have no incarnations yet. */
    public static ClusterMap ofLoneNode(UUID store, Species species, List<String> paths) {
        NodeId node = new NodeId(1);
        List<DiskEntry> disks = IntStream.range(0, paths.size())
                .mapToObj(index -> new DiskEntry(new DiskId(node.value(), index + 1), 0, paths.get(index)))
                .toList();
        List<GroupEntry> groups =
                Placement.groups(species, disks.stream().map(DiskEntry::id).toList());
        return new ClusterMap(store, 0, List.of(new NodeEntry(node, "", "")), disks, groups, List.of());
    }

    public static ClusterMap decode(Decoder in) {
        in.version("the cluster map", VERSION);
        return new ClusterMap(
                new UUID(in.u64(), in.u64()),
                in.u64(),
                in.list(NodeEntry::decode),
                in.list(DiskEntry::decode),
                in.list(GroupEntry::decode),
                in.list(TabletEntry::decode));
    }

    public void encode(Encoder out) {
        out.u8(VERSION)
                .u64(store.getMostSignificantBits())
                .u64(store.getLeastSignificantBits())
                .u64(epoch);
        out.list(nodes, NodeEntry::encode).list(disks, DiskEntry::encode);
        out.list(groups, GroupEntry::encode).list(tablets, TabletEntry::encode);
    }

    public Optional<DiskEntry> disk(DiskId id) {
        return disks.stream().filter(disk -> disk.id().equals(id)).findFirst();
    }

    public Optional<TabletEntry> tablet(TabletId id) {
        return tablets.stream().filter(tablet -> tablet.id().equals(id)).findFirst();
    }

    public ClusterMap nextEpoch() {
        return new ClusterMap(store, epoch + 1, nodes, disks, groups, tablets);
    }

    public ClusterMap withEachDisk(UnaryOperator<DiskEntry> change) {
        return new ClusterMap(store, epoch, nodes, disks.stream().map(change).toList(), groups, tablets);
    }

    public ClusterMap withEachGroup(UnaryOperator<GroupEntry> change) {
        return new ClusterMap(
                store, epoch, nodes, disks, groups.stream().map(change).toList(), tablets);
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

    private ClusterMap with(TabletEntry tablet) {
        List<TabletEntry> all = Stream.concat(
                        tablets.stream().filter(other -> !other.id().equals(tablet.id())), Stream.of(tablet))
                .sorted(Comparator.comparing(TabletEntry::id))
                .toList();
        return new ClusterMap(store, epoch, nodes, disks, groups, all);
    }

    private GroupId quietestGroup() {
        Map<GroupId, Long> journals = tablets.stream()
                .collect(Collectors.groupingBy(tablet -> tablet.journalGroups().getLast(), Collectors.counting()));
        return groups.stream()
                .map(GroupEntry::id)
                .min(Comparator.comparing(group -> journals.getOrDefault(group, 0L)))
                .orElseThrow();
    }
}
