package io.octavo.cluster.council.raft;

import io.octavo.cluster.map.NodeId;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import org.apache.ratis.protocol.RaftPeer;
import org.apache.ratis.protocol.RaftPeerId;

/**
 * A member of the Ratis group of one reign. Raft relies on members that forget nothing, so a node that has lost its
 * state is another delegate from then on.
 *
 * @param incarnation 0 for a founder of the reign, and otherwise random
 */
public record Delegate(long reign, NodeId node, long incarnation) {
    public static Delegate founder(long reign, NodeId node) {
        return new Delegate(reign, node, 0);
    }

    public static Delegate decode(Decoder in) {
        return new Delegate(in.varint(), NodeId.decode(in), in.u64());
    }

    public void encode(Encoder out) {
        node.encode(out.varint(reign));
        out.u64(incarnation);
    }

    /** Its id in Ratis, and the name of its folder. */
    @Override
    public String toString() {
        return "reign" + reign + "-node" + node + "-" + Long.toHexString(incarnation);
    }

    static Delegate of(RaftPeerId id) {
        String[] parts = id.toString().split("-", -1);
        return new Delegate(
                Long.parseLong(parts[0].substring("reign".length())),
                new NodeId(Integer.parseInt(parts[1].substring("node".length()))),
                Long.parseUnsignedLong(parts[2], 16));
    }

    RaftPeerId id() {
        return RaftPeerId.valueOf(toString());
    }

    RaftPeer toRatis() {
        return RaftPeer.newBuilder().setId(id()).build();
    }
}
