package io.octavo.cluster.council;

import io.octavo.cluster.disks.Labels;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.wire.Network;
import io.octavo.storage.async.Scheduler;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/**
 * What a council needs of its node.
 *
 * @param labels hold a map that names this node, and has a voter
 * @param stateFolder may be lost or change at any time, and is asked often; the council uses {@code council} within it
 * @param deadAfter a voter that has been silent for this long, or for 30 seconds, is replaced
 */
public record CouncilServices(
        NodeId self,
        Network network,
        Labels labels,
        Supplier<Path> stateFolder,
        Scheduler scheduler,
        RandomGenerator random,
        Duration deadAfter) {}
