package io.octavo.cluster.map;

import io.octavo.cluster.erasure.Species;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.bytes.FormatException;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.vdisk.GroupId;
import io.octavo.storage.vdisk.VDiskId;
import java.util.List;
import java.util.function.Predicate;

/**
 * What the map knows of a group.
 *
 * @param generation counts from 1, and rises whenever a slot is replaced
 * @param slots one for each member, realm after realm
 * @param strays whether a blob of the group may lack a part at home
 */
public record GroupEntry(GroupId id, Species species, int generation, int realms, List<SlotId> slots, boolean strays) {
    public GroupEntry {
        slots = List.copyOf(slots);
    }

    public VDiskId member(int index) {
        int domains = slots.size() / realms;
        return new VDiskId(id, generation, index / domains, index % domains, 0);
    }

    public GroupEntry withStrays(boolean any) {
        return new GroupEntry(id, species, generation, realms, slots, any);
    }

    /** How many more disks may fail while the group goes on serving. Negative if too many have. */
    public int margin(Predicate<DiskId> isInService) {
        return species.toleratedFailures() - disksOut(isInService).size();
    }

    public List<DiskId> disksOut(Predicate<DiskId> isInService) {
        return slots.stream().map(SlotId::disk).filter(isInService.negate()).toList();
    }

    static GroupEntry decode(Decoder in) {
        GroupId id = new GroupId(in.count());
        String name = in.string();
        Species species = Species.named(name).orElseThrow(() -> new FormatException("unknown species " + name));
        GroupEntry group = new GroupEntry(id, species, in.count(), in.count(), in.list(SlotId::decode), in.flag());
        if (group.realms == 0 || group.slots.size() % group.realms != 0 || group.slots.size() < species.width()) {
            throw new FormatException(
                    "group %s has %d slots in %d realms".formatted(id, group.slots.size(), group.realms));
        }
        return group;
    }

    void encode(Encoder out) {
        out.varint(id.value()).string(species.toString()).varint(generation).varint(realms);
        out.list(slots, SlotId::encode).flag(strays);
    }
}
