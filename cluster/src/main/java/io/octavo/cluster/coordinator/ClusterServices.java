package io.octavo.cluster.coordinator;

import io.octavo.cluster.disks.Labels;
import io.octavo.cluster.disks.LocalDisks;
import io.octavo.cluster.map.Council;
import io.octavo.cluster.wire.Network;
import java.util.List;
import java.util.function.BiFunction;

/**
 * What makes a node one of a cluster.
 *
 * @param zone empty unless one was given
 * @param peers for a blank node: all the founders, itself among them, or else any members
 * @param councils starts this node's council, given its disks and their labels
 */
public record ClusterServices(
        Network network, String zone, List<String> peers, BiFunction<LocalDisks, Labels, Council> councils) {
    public ClusterServices {
        peers = peers.stream().distinct().sorted().toList();
    }
}
