package io.octavo.cluster.group;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.quorum.Subgroup;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.vdisk.GroupId;
import io.octavo.storage.vdisk.VDisk;
import io.octavo.storage.vdisk.VDiskId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One generation of a group, and the way to its disks. An operation uses one view from start to end.
 *
 * @param successor the group of another species to which this one's blobs are moving, if any
 */
public record GroupView(
        GroupId id,
        int generation,
        Species species,
        List<Member> members,
        @Nullable GroupId successor) {
    public GroupView {
        if (!species.allowsGroupOf(members.size())) {
            throw new IllegalArgumentException("a group of " + species + " cannot have " + members.size() + " disks");
        }
        members = List.copyOf(members);
    }

    /**
     * A disk of the group.
     *
     * @param disk null while it is known to be down
     * @param donor null unless the member has moved, and may still lack parts that lie in its former slot
     */
    public record Member(
            VDiskId id, @Nullable VDisk disk, @Nullable Donor donor) {
        @Nullable
        VDisk donorDisk() {
            return donor == null ? null : donor.disk();
        }
    }

    /**
     * The former slot of a member. It takes no new parts.
     *
     * @param disk null while it is known to be down
     */
    public record Donor(@Nullable VDisk disk) {}

    Subgroup subgroupOf(BlobId blob) {
        return Subgroup.of(blob, species, members.size());
    }

    /** The members that may hold parts which cannot be seen now: those that are down, or whose donors are. */
    public int unseen() {
        int unseen = down();
        for (int index = 0; index < members.size(); index++) {
            Member member = members.get(index);
            unseen |= member.donor() != null && member.donorDisk() == null ? 1 << index : 0;
        }
        return unseen;
    }

    /** Whether a read may have failed for want of parts: they are lost, or on disks that are down. */
    public boolean mayLackParts(Throwable failure) {
        return Fault.LOST.isOf(failure) || (Fault.UNAVAILABLE.isOf(failure) && unseen() != 0);
    }

    /** The members that are known to be down, one bit each. */
    public int down() {
        int down = 0;
        for (int member = 0; member < members.size(); member++) {
            down |= members.get(member).disk() == null ? 1 << member : 0;
        }
        return down;
    }
}
