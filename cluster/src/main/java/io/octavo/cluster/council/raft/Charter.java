package io.octavo.cluster.council.raft;

import io.octavo.cluster.map.NodeId;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.util.List;
import java.util.UUID;
import org.apache.ratis.protocol.RaftGroup;
import org.apache.ratis.protocol.RaftGroupId;

/**
 * Says whose state a folder holds.
 *
 * @param founders the first configuration of the group, which Ratis does not store; empty for a delegate that came later
 */
public record Charter(UUID store, Delegate delegate, List<NodeId> founders) {
    private static final int VERSION = 1;

    static Charter decode(Decoder in) {
        in.version("the charter of a voter", VERSION);
        return new Charter(new UUID(in.u64(), in.u64()), Delegate.decode(in), in.list(NodeId::decode));
    }

    void encode(Encoder out) {
        out.u8(VERSION).u64(store.getMostSignificantBits()).u64(store.getLeastSignificantBits());
        delegate.encode(out);
        out.list(founders, NodeId::encode);
    }

    RaftGroupId groupId() {
        return RaftGroupId.valueOf(
                new UUID(store.getMostSignificantBits(), store.getLeastSignificantBits() ^ delegate.reign()));
    }

    RaftGroup group() {
        return RaftGroup.valueOf(
                groupId(),
                founders.stream()
                        .map(node -> Delegate.founder(delegate.reign(), node).toRatis())
                        .toList());
    }
}
