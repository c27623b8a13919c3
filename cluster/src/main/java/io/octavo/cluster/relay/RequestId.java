package io.octavo.cluster.relay;

import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.wire.Format;
import io.octavo.cluster.wire.Records;

/**
 * Names one attempt at a change. The ids of a node only rise, so no clock is needed to forget old ones.
 *
 * @param start how often the node has started
 * @param oldestOpen the node has stopped waiting for every attempt with a lower number, and for those of earlier starts
 */
record RequestId(NodeId node, long start, long number, long oldestOpen) {
    static final Format<RequestId> FORMAT = Records.of(
            RequestId::new,
            new Format<>(NodeId::encode, NodeId::decode).field(RequestId::node),
            Format.NUMBER.field(RequestId::start),
            Format.NUMBER.field(RequestId::number),
            Format.NUMBER.field(RequestId::oldestOpen));
}
