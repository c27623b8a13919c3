package io.octavo.cluster.map;

import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.vdisk.GroupId;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the map knows of a tablet.
 *
 * @param start where its range of objects begins; that ends where the next begins. Null for the system tablet
 * @param parent the tablet that it was split from, if any
 * @param owner the node that is to run it
 * @param generation the last that was granted; 0 before the first
 * @param lessees the nodes that may still hold a lease on it
 * @param journalGroups every group that may hold entries of the journal, the current one last
 * @param started whether some generation is known to have written a journal
 */
public record TabletEntry(
        TabletId id,
        @Nullable Bytes start,
        @Nullable TabletId parent,
        NodeId owner,
        int generation,
        List<NodeId> lessees,
        List<GroupId> journalGroups,
        boolean started) {
    /** Holds buckets, users and keys. */
    public static final TabletId SYSTEM = new TabletId(1);

    public TabletEntry {
        lessees = List.copyOf(lessees);
        journalGroups = List.copyOf(journalGroups);
    }

    static TabletEntry unborn(
            TabletId id, @Nullable Bytes start, @Nullable TabletId parent, NodeId owner, GroupId journalGroup) {
        return new TabletEntry(id, start, parent, owner, 0, List.of(), List.of(journalGroup), false);
    }

    public TabletEntry withOwner(NodeId node) {
        return new TabletEntry(id, start, parent, node, generation, lessees, journalGroups, started);
    }

    /** Grants the next generation to the owner. */
    public TabletEntry nextGeneration() {
        List<NodeId> all =
                Stream.concat(lessees.stream(), Stream.of(owner)).distinct().toList();
        return new TabletEntry(id, start, parent, owner, Math.incrementExact(generation), all, journalGroups, started);
    }

    public TabletEntry asStarted() {
        return new TabletEntry(id, start, parent, owner, generation, lessees, journalGroups, true);
    }

    /** For the node that has the last generation, once all earlier leases have run out. */
    public TabletEntry leasedOnlyTo(NodeId node) {
        return new TabletEntry(id, start, parent, owner, generation, List.of(node), journalGroups, started);
    }

    TabletEntry withJournalGroups(List<GroupId> groups) {
        return new TabletEntry(id, start, parent, owner, generation, lessees, groups, started);
    }

    static TabletEntry decode(Decoder in) {
        return new TabletEntry(
                new TabletId(in.u64()),
                in.optional(Decoder::bytes),
                in.optional(item -> new TabletId(item.u64())),
                NodeId.decode(in),
                in.count(),
                in.list(NodeId::decode),
                in.list(item -> new GroupId(item.count())),
                in.flag());
    }

    void encode(Encoder out) {
        out.u64(id.value()).optional(start, (point, item) -> item.bytes(point));
        owner.encode(out.optional(parent, (tablet, item) -> item.u64(tablet.value())));
        out.varint(generation).list(lessees, NodeId::encode);
        out.list(journalGroups, (group, item) -> item.varint(group.value())).flag(started);
    }
}
