package io.octavo.cluster.peers;

import io.octavo.cluster.disks.DiskPulse;
import io.octavo.cluster.disks.LocalDisks;
import io.octavo.cluster.disks.ServingDisk;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.cluster.map.DiskFacts;
import io.octavo.cluster.map.NodeId;
import io.octavo.storage.label.DiskId;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** All the disks of a store, whichever node they are on. A local one is seen as it is, and any other as of its last pulse. */
public record Fleet(LocalDisks local, Peers peers, Duration deadAfter) {
    public NodeId self() {
        return local.node();
    }

    public Optional<ServingDisk> serving(DiskId disk) {
        return disk.node() == local.node().value()
                ? local.serving(disk).map(open -> open)
                : peers.peer(NodeId.of(disk)).flatMap(peer -> peer.serving(disk));
    }

    /** Whether a disk has been out for so long that nobody waits for it. */
    public boolean isDead(DiskId disk) {
        NodeId node = NodeId.of(disk);
        if (node.equals(self())) {
            return local.bay(disk)
                    .filter(bay -> bay.condition() == DiskFacts.Condition.DEAD)
                    .isPresent();
        }
        return isGone(node)
                || peers.peer(node).flatMap(Peer::pulse).stream()
                        .flatMap(pulse -> pulse.disks().stream())
                        .anyMatch(pulse -> pulse.id().equals(disk) && pulse.condition() == DiskFacts.Condition.DEAD);
    }

    /** The same for a node, which may also have been removed. */
    public boolean isGone(NodeId node) {
        return !node.equals(self())
                && (peers.peer(node).isEmpty() || peers.downFor(node).compareTo(deadAfter) >= 0);
    }

    /** One for every disk of the map. */
    public Map<DiskId, DiskPulse> pulses(ClusterMap map) {
        Map<DiskId, DiskPulse> pulses = new HashMap<>();
        local.pulses().forEach(pulse -> pulses.put(pulse.id(), pulse));
        peers.all().stream()
                .flatMap(peer -> peer.pulse().stream())
                .flatMap(pulse -> pulse.disks().stream())
                .forEach(pulse -> pulses.put(pulse.id(), pulse));
        for (DiskEntry disk : map.disks()) {
            pulses.computeIfAbsent(
                    disk.id(), id -> DiskPulse.ofIdle(id, isGone(NodeId.of(id)), "cannot be reached", true));
        }
        return pulses;
    }
}
