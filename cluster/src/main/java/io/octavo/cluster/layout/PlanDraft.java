package io.octavo.cluster.layout;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.GroupEntry;
import io.octavo.cluster.map.SlotId;
import io.octavo.storage.vdisk.GroupId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A plan in the making. However many its changes, they are applied to a map in a few passes. */
final class PlanDraft {
    private record Move(int member, SlotId slot) {}

    private final Topology topology;
    private final List<Layout.Opening> openings = new ArrayList<>();
    private final Map<GroupId, List<Move>> moves = new HashMap<>();
    private final List<GroupEntry> newGroups = new ArrayList<>();
    private final int firstGroupId;

    PlanDraft(Topology topology, GroupId nextGroupId) {
        this.topology = topology;
        firstGroupId = nextGroupId.value();
    }

    boolean isEmpty() {
        return openings.isEmpty();
    }

    void move(Seating group, int member, Host target) {
        GroupEntry entry = group.entry();
        Host source = group.host(member);
        Host donor = group.donor(member);
        SlotId slot = new SlotId(target.id, ++target.lastSlot);
        openings.add(new Layout.Opening(slot, entry.member(member), donor != null));
        moves.computeIfAbsent(entry.id(), _ -> new ArrayList<>()).add(new Move(member, slot));

        int share = group.isWritable() ? 1 : 0;
        target.freeBytes -= group.memberBytes();
        target.zone.count(target, share, 1);
        source.zone.count(source, -share, 0);
        source.departures++;
        group.put(member, target, donor == null ? source : donor);
        group.stand(entry.withMember(member, slot), group.isWritable());
    }

    /** The best disks for a new group, if there are enough. It avoids those that are full while its spread allows. */
    Optional<Seating> propose(Species species, @Nullable Host first) {
        Seating group = new Seating(topology, species, species.width());
        group.put(0, first, null);
        for (int member = first == null ? 0 : 1; member < group.size(); member++) {
            Host best = group.bestHost(member, Long.MIN_VALUE, group.spread.crowdingMaxUnlessAstray(), _ -> true)
                    .orElse(null);
            if (best == null) {
                return Optional.empty();
            }
            if (best.freeBytes <= 0) {
                best = group.bestHost(member, 0, group.spread.crowding(member, best), _ -> true)
                        .orElse(best);
            }
            group.put(member, best, null);
        }
        return Optional.of(group);
    }

    GroupId add(Seating group) {
        List<SlotId> slots = new ArrayList<>();
        for (int member = 0; member < group.size(); member++) {
            Host host = group.host(member);
            host.zone.count(host, 1, 0);
            slots.add(new SlotId(host.id, ++host.lastSlot));
        }
        GroupEntry entry = GroupEntry.of(new GroupId(firstGroupId + newGroups.size()), group.species, slots);
        for (int member = 0; member < group.size(); member++) {
            openings.add(new Layout.Opening(slots.get(member), entry.member(member), false));
        }
        newGroups.add(entry);
        return entry.id();
    }

    /** The plan, which ends with some more edits. */
    Layout.Plan finish(List<UnaryOperator<ClusterMap>> last) {
        List<UnaryOperator<ClusterMap>> edits = new ArrayList<>();
        if (!moves.isEmpty()) {
            edits.add(map -> map.withEachGroup(this::moved));
        }
        if (!newGroups.isEmpty()) {
            edits.add(map -> map.withNewGroups(newGroups));
        }
        edits.addAll(last);
        return new Layout.Plan(List.copyOf(openings), List.copyOf(edits));
    }

    private GroupEntry moved(GroupEntry group) {
        GroupEntry moved = group;
        for (Move move : moves.getOrDefault(group.id(), List.of())) {
            moved = moved.withMember(move.member, move.slot);
        }
        return moved;
    }
}
