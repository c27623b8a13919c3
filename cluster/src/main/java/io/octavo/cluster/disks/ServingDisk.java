package io.octavo.cluster.disks;

import io.octavo.cluster.group.GroupDirectory.Room;
import io.octavo.storage.label.Doubt;
import io.octavo.storage.label.Slot;
import io.octavo.storage.vdisk.Marks;
import io.octavo.storage.vdisk.VDisk;
import io.octavo.storage.vdisk.VDiskId;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One opening of a disk that is in service, on this node or another. No method blocks. */
public interface ServingDisk {
    Doubt doubt();

    Room room();

    List<Slot> slots();

    /** Makes an empty slot, which the map is about to name. */
    CompletableFuture<Void> create(int slot, VDiskId id, boolean rebuilding);

    /**
     * A slot as the member that the map says it is: in that generation, and with those fences. If it is not there, the
     * disk has lost it, and it starts empty and as being rebuilt. Null if the disk cannot make it so.
     */
    @Nullable
    VDisk member(int slot, VDiskId id, List<Marks.Fence> fences);

    /** Notes that a member has been given all that it lacked, by a sweep that began under this doubt. */
    CompletableFuture<Void> markHealed(int slot, VDisk member, Doubt doubt, List<Marks.Fence> fences);

    /** As {@link #member}, for a donor, which is of no use once it has been lost. */
    default @Nullable VDisk donor(int slot, VDiskId id) {
        return holding(slot, id).isPresent() ? member(slot, id, List.of()) : null;
    }

    /** Whether a slot has all that its member acknowledged, as far as anything has shown. */
    default boolean isWhole(int slot, VDiskId id) {
        return !doubt().any()
                && holding(slot, id).filter(held -> !held.rebuilding()).isPresent();
    }

    /** The slot, if it holds this member in whichever generation. */
    default Optional<Slot> holding(int slot, VDiskId id) {
        return slots().stream()
                .filter(held -> held.number() == slot
                        && held.inGeneration(id.groupGeneration()).id().equals(id))
                .findFirst();
    }
}
