package io.octavo.cluster.map;

import io.octavo.cluster.erasure.Species;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.vdisk.GroupId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lays the groups of a new store over its disks. */
public final class Placement {
    /** Data moves a slot at a time, so a disk that is added later can take a share only if each disk has several. */
    private static final int SLOTS_PER_DISK_MIN = 8;

    private Placement() {}

    /** The species for a number of disks. Two have none: they could not lose one and stay writable. */
    public static Optional<Species> usualSpecies(int disks) {
        return Stream.of(Species.BLOCK_4_2, Species.BLOCK_2_1, Species.MIRROR_3)
                .filter(species -> species.width() <= disks)
                .findFirst()
                .or(() -> disks == 1 ? Optional.of(Species.NONE) : Optional.empty());
    }

    /** Deals slots round the disks until every disk has the same number and the last group is full. */
    static List<GroupEntry> groups(Species species, List<DiskId> disks) {
        if (disks.size() < species.width()) {
            throw new IllegalArgumentException(species + " does not fit on " + disks.size() + " disks");
        }
        List<GroupEntry> groups = new ArrayList<>();
        int dealt = 0;
        while (dealt < SLOTS_PER_DISK_MIN * disks.size() || dealt % disks.size() != 0) {
            List<SlotId> slots = IntStream.range(dealt, dealt + species.width())
                    .mapToObj(turn -> new SlotId(disks.get(turn % disks.size()), turn / disks.size() + 1))
                    .toList();
            groups.add(GroupEntry.of(new GroupId(groups.size() + 1), species, slots));
            dealt += species.width();
        }
        return groups;
    }
}
