package io.octavo.cluster.relay;

import io.octavo.cluster.map.Council;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.peers.MapWatch;
import io.octavo.cluster.peers.Peers;
import io.octavo.cluster.tenancy.Leases;
import io.octavo.cluster.wire.Network;
import io.octavo.storage.async.Scheduler;

/** What a relay needs of its node. */
public record RelayServices(
        NodeId self,
        Network network,
        Council council,
        MapWatch maps,
        Peers peers,
        Leases leases,
        Scheduler scheduler) {}
