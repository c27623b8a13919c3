package io.octavo.cluster.map;

import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;

/**
 * What the map knows of a node.
 *
 * @param zone empty unless one was given
 * @param address where other nodes reach it; empty for a lone node
 */
public record NodeEntry(NodeId id, String zone, String address) {
    static NodeEntry decode(Decoder in) {
        return new NodeEntry(new NodeId(in.count()), in.string(), in.string());
    }

    void encode(Encoder out) {
        out.varint(id.value()).string(zone).string(address);
    }
}
