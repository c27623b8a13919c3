package io.octavo.cluster.peers;

import io.octavo.cluster.disks.DiskPulse;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.storage.vdisk.GroupId;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/**
 * What a node tells whoever polls it.
 *
 * @param leased whether it is in touch with the council, and so may serve its tablets
 * @param leads whether it takes itself for the leader
 * @param leaving whether it is about to stop
 * @param strays the groups in which it knows of blobs that need repair
 * @param slow the nodes that it finds slow
 */
public record Pulse(
        UUID store,
        NodeId node,
        boolean leased,
        boolean leads,
        boolean leaving,
        List<DiskPulse> disks,
        List<GroupId> strays,
        List<TabletPulse> tablets,
        List<NodeId> slow) {
    public Optional<TabletPulse> tablet(TabletEntry entry) {
        return tablets.stream().filter(tablet -> tablet.id().equals(entry.id())).findFirst();
    }
}
