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
 * @param sharesDevice whether two disks lie on one file system, and so would be lost together
 */
public record StoreStatus(
        UUID store, boolean created, List<DiskReport> disks, List<GroupReport> groups, boolean sharesDevice) {
    public enum DiskState {
        IN_SERVICE,
        /** It serves what it has, but has lost some of what it held. */
        DAMAGED,
        OUT_OF_SERVICE,
        /** A folder that was given, but is no disk of the store. */
        UNUSED
    }

    /**
     * A disk or an unused folder. Its sizes are 0 unless it was opened.
     *
     * @param reason what is wrong, to follow the path in a sentence; empty when it is in service
     */
    public record DiskReport(
            Path path, DiskState state, String reason, long capacityBytes, long usedBytes, long freeBytes) {
        static DiskReport unopened(Path path, DiskState state, String reason) {
            return new DiskReport(path, state, reason, 0, 0, 0);
        }

        public boolean serves() {
            return state == DiskState.IN_SERVICE || state == DiskState.DAMAGED;
        }
    }

    /**
     * A group.
     *
     * @param failuresSurvivable how many more of its disks may fail; a damaged one counts as failed already
     * @param strays whether a blob may lack a part at home
     */
    public record GroupReport(
            GroupId id, Species species, List<Path> disksDown, int failuresSurvivable, boolean strays) {}

    /** How many more disks may fail, whichever they are. */
    public int failuresSurvivable() {
        return groups.stream().mapToInt(GroupReport::failuresSurvivable).min().orElse(0);
    }

    public boolean hasStrays() {
        return groups.stream().anyMatch(GroupReport::strays);
    }

    /** Whether every group has the disks that it needs to read and write. */
    public boolean isAvailable() {
        return groups.stream().allMatch(group -> group.disksDown.size() <= group.species.toleratedFailures());
    }

    /** Whether all disks are sound, and every blob has all its parts at home as far as anything has shown. */
    public boolean isHealthy() {
        return !hasStrays()
                && disks.stream()
                        .allMatch(disk -> disk.state == DiskState.IN_SERVICE || disk.state == DiskState.UNUSED);
    }
}
