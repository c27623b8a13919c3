package io.octavo.cluster.map;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.quorum.Quorum;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.bytes.FormatException;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.vdisk.GroupId;
import io.octavo.storage.vdisk.VDiskId;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the map knows of a group.
 *
 * @param generation counts from 1, and rises whenever a member moves or is emptied
 * @param seats one for each member, realm after realm
 * @param strays the nodes that know of a blob of the group which may lack a part at home, in order
 */
public record GroupEntry(
        GroupId id, Species species, int generation, int realms, List<Seat> seats, List<NodeId> strays) {
    /**
     * Where a member is.
     *
     * @param donor where it was before, until all that lay there has been rebuilt in its slot
     */
    public record Seat(SlotId slot, @Nullable SlotId donor) {
        Stream<SlotId> slots() {
            return Stream.concat(Stream.of(slot), Stream.ofNullable(donor));
        }
    }

    public GroupEntry {
        seats = List.copyOf(seats);
        strays = List.copyOf(strays);
    }

    public static GroupEntry of(GroupId id, Species species, List<SlotId> slots) {
        return new GroupEntry(
                id,
                species,
                1,
                species.realms(),
                slots.stream().map(slot -> new Seat(slot, null)).toList(),
                List.of());
    }

    public VDiskId member(int index) {
        int domains = seats.size() / realms;
        return new VDiskId(id, generation, index / domains, index % domains, 0);
    }

    public List<SlotId> slots() {
        return seats.stream().map(Seat::slot).toList();
    }

    public Stream<SlotId> slotsAndDonors() {
        return seats.stream().flatMap(Seat::slots);
    }

    public boolean touches(DiskId disk) {
        return slotsAndDonors().anyMatch(slot -> slot.disk().equals(disk));
    }

    public GroupEntry withStrays(NodeId node, boolean any) {
        Stream<NodeId> others = strays.stream().filter(other -> !other.equals(node));
        List<NodeId> all =
                (any ? Stream.concat(others, Stream.of(node)) : others).sorted().toList();
        return new GroupEntry(id, species, generation, realms, seats, all);
    }

    public GroupEntry nextGeneration() {
        return new GroupEntry(id, species, Math.incrementExact(generation), realms, seats, strays);
    }

    /** Moves a member. If it was moving already, what had reached its present slot has to be rebuilt. */
    public GroupEntry withMember(int index, SlotId slot) {
        Seat old = seats.get(index);
        return with(index, new Seat(slot, Objects.requireNonNullElse(old.donor, old.slot)))
                .nextGeneration();
    }

    public GroupEntry withoutDonor(int index) {
        return with(index, new Seat(seats.get(index).slot, null));
    }

    /** Whether the group goes on reading and writing without these members, which are given by their indexes. */
    public boolean tolerates(IntPredicate memberIsOut) {
        return Quorum.tolerates(species, members(memberIsOut));
    }

    /** The members whose indexes pass a test, one bit each. */
    public int members(IntPredicate test) {
        int members = 0;
        for (int index = 0; index < seats.size(); index++) {
            members |= test.test(index) ? 1 << index : 0;
        }
        return members;
    }

    static GroupEntry decode(Decoder in) {
        GroupId id = new GroupId(in.count());
        String name = in.string();
        Species species = Species.named(name).orElseThrow(() -> new FormatException("unknown species " + name));
        GroupEntry group = new GroupEntry(
                id,
                species,
                in.count(),
                in.count(),
                in.list(seat -> new Seat(SlotId.decode(seat), seat.optional(SlotId::decode))),
                in.list(NodeId::decode));
        if (group.realms != species.realms() || !species.allowsGroupOf(group.seats.size())) {
            throw new FormatException(
                    "group %s has %d slots in %d realms".formatted(id, group.seats.size(), group.realms));
        }
        return group;
    }

    void encode(Encoder out) {
        out.varint(id.value()).string(species.toString()).varint(generation).varint(realms);
        out.list(seats, (seat, item) -> {
            seat.slot.encode(item);
            item.optional(seat.donor, SlotId::encode);
        });
        out.list(strays, NodeId::encode);
    }

    private GroupEntry with(int index, Seat seat) {
        List<Seat> all = new ArrayList<>(seats);
        all.set(index, seat);
        return new GroupEntry(id, species, generation, realms, all, strays);
    }
}
