package io.octavo.cluster.node;

import io.octavo.cluster.transport.TransportOptions;
import java.util.List;

/**
 * What the operator asks of a cluster's node.
 *
 * @param zone empty unless one was given
 * @param peers all the founders, or else any members; only a blank node needs them
 */
public record ClusterOptions(TransportOptions transport, String zone, List<String> peers) {}
