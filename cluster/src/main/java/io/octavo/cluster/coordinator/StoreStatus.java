package io.octavo.cluster.coordinator;

import io.octavo.cluster.erasure.Species;
import io.octavo.storage.vdisk.GroupId;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;

/**
 * The disks and groups of a store at one moment.
 *
 * @param created whether this start made the store
 * @param disks the store's own, in the order of their ids, then any other folders that were given
 * @param votersOut how many of the disks whose labels keep the map are out of service, though they may hold no part
 * @param votesToSpare how many more of those may fail while a majority is left
 * @param sharesDevice whether two disks lie on one file system, and so would be lost together
 * @param full whether clients can store nothing more
 */
public record StoreStatus(
        UUID store,
        boolean created,
        boolean encrypted,
        List<DiskReport> disks,
        List<GroupReport> groups,
        int votersOut,
        int votesToSpare,
        boolean sharesDevice,
        boolean full) {
    /** What a disk is doing for the store. */
    public enum DiskState {
        IN_SERVICE,
        /** It serves what it has, and is being given what it lacks. */
        REBUILDING,
        /** It serves while its data moves to other disks. */
        DRAINING,
        OUT_OF_SERVICE,
        /** It holds nothing that the store needs, and can be removed. */
        DRAINED,
        /** A folder that was given, but is no disk of the store. */
        UNUSED
    }

    /**
     * A disk or an unused folder. Its sizes are 0 unless it serves.
     *
     * @param reason what is wrong, to follow the path in a sentence; empty if nothing is
     * @param slots how many members of groups it holds, or should
     */
    public record DiskReport(
            Path path, DiskState state, String reason, int slots, long capacityBytes, long usedBytes, long freeBytes) {
        static DiskReport unopened(Path path, DiskState state, String reason, int slots) {
            return new DiskReport(path, state, reason, slots, 0, 0, 0);
        }
    }

    /**
     * A group.
     *
     * @param down how many members are out of service
     * @param lacking how many are, or may lack parts
     * @param strays whether a blob may lack a part at home for any other reason
     * @param moving whether its parts are on their way to other disks, or its blobs to another group
     */
    public record GroupReport(GroupId id, Species species, int down, int lacking, boolean strays, boolean moving) {}

    /** How many more disks may fail, whichever they are. */
    public int failuresSurvivable() {
        return Math.max(
                0,
                groups.stream()
                        .mapToInt(group -> group.species.toleratedFailures() - group.lacking)
                        .reduce(votesToSpare, Math::min));
    }

    public boolean hasStrays() {
        return groups.stream().anyMatch(GroupReport::strays);
    }

    public boolean isMoving() {
        return groups.stream().anyMatch(GroupReport::moving);
    }

    /** Whether every group has the disks that it needs to read and write. */
    public boolean isAvailable() {
        return groups.stream().allMatch(group -> group.down <= group.species.toleratedFailures());
    }

    /** Whether every blob has all its parts at home, as far as anything has shown, and no home is about to change. */
    public boolean isHealthy() {
        return votersOut == 0
                && groups.stream().allMatch(group -> group.lacking == 0 && !group.strays && !group.moving)
                && disks.stream().noneMatch(disk -> disk.state == DiskState.DRAINING);
    }
}
