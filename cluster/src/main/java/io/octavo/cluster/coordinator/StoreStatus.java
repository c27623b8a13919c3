package io.octavo.cluster.coordinator;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.map.NodeId;
import io.octavo.storage.vdisk.GroupId;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;

/**
 * The disks and groups of a store at one moment.
 *
 * @param created whether this start made the store
 * @param disks the store's own, in the order of their ids, then any other folders that were given
 * @param nodes empty for a lone node
 * @param votersOut how many of the disks whose labels keep a lone node's map are out of service, though they may hold no part
 * @param failuresSurvivable how many more disks may fail, whichever they are
 * @param nodeFailuresSurvivable the same for nodes
 * @param survivesZone whether any one zone may fail
 * @param inTouch whether this node is in touch with the majority of its cluster
 * @param ownProblems what is wrong with this node's place in the cluster
 * @param unsettled whether the layout is about to change
 * @param sharesDevice whether two disks lie on one file system, and so would be lost together
 * @param full whether clients can store nothing more
 */
public record StoreStatus(
        UUID store,
        boolean created,
        boolean encrypted,
        List<DiskReport> disks,
        List<GroupReport> groups,
        List<NodeReport> nodes,
        int votersOut,
        int failuresSurvivable,
        int nodeFailuresSurvivable,
        boolean survivesZone,
        boolean inTouch,
        List<String> ownProblems,
        boolean unsettled,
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

    /** How a node of a cluster is, as this one sees it. */
    public enum NodeState {
        UP,
        SLOW,
        DOWN,
        DRAINING,
        /** It holds nothing that the cluster needs, and can be removed. */
        DRAINED
    }

    /**
     * A node of a cluster.
     *
     * @param reason what is wrong, to follow its name in a sentence; empty if nothing is
     */
    public record NodeReport(NodeEntry entry, NodeState state, String reason, boolean leader, boolean self) {}

    /**
     * A disk or an unused folder. Its sizes are 0 unless it serves.
     *
     * @param reason what is wrong, to follow the path in a sentence; empty if nothing is
     * @param slots how many members of groups it holds, or should
     */
    public record DiskReport(
            NodeId node,
            Path path,
            DiskState state,
            String reason,
            int slots,
            long capacityBytes,
            long usedBytes,
            long freeBytes) {
        static DiskReport unopened(NodeId node, Path path, DiskState state, String reason, int slots) {
            return new DiskReport(node, path, state, reason, slots, 0, 0, 0);
        }
    }

    /**
     * A group.
     *
     * @param available whether it has the disks that it needs to read and write
     * @param lacking how many members are out of service, or may lack parts
     * @param strays whether a blob may lack a part at home for any other reason
     * @param moving whether its parts are on their way to other disks, or its blobs to another group
     */
    public record GroupReport(
            GroupId id, Species species, boolean available, int lacking, boolean strays, boolean moving) {}

    public boolean hasStrays() {
        return groups.stream().anyMatch(GroupReport::strays);
    }

    public boolean isMoving() {
        return unsettled || groups.stream().anyMatch(GroupReport::moving);
    }

    /** Whether every group has the disks that it needs to read and write. */
    public boolean isAvailable() {
        return inTouch && groups.stream().allMatch(GroupReport::available);
    }

    /** Whether every blob has all its parts at home, as far as anything has shown, and no home is about to change. */
    public boolean isHealthy() {
        return votersOut == 0
                && ownProblems.isEmpty()
                && !unsettled
                && nodes.stream().allMatch(node -> node.state == NodeState.UP || node.state == NodeState.DRAINED)
                && groups.stream().allMatch(group -> group.lacking == 0 && !group.strays && !group.moving)
                && disks.stream().noneMatch(disk -> disk.state == DiskState.DRAINING);
    }
}
