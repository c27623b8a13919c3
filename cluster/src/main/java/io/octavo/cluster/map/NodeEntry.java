package io.octavo.cluster.map;

import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.bytes.FormatException;
import java.util.List;

/**
 * What the map knows of a node.
 *
 * @param zone empty unless one was given
 * @param address where other nodes reach it; empty for a lone node
 * @param voter whether it is one of those that keep the map of a cluster
 * @param starts how often it has started in a cluster, which keeps the ids of its requests rising
 */
public record NodeEntry(NodeId id, String zone, String address, Standing standing, boolean voter, int starts) {
    /** What the store wants of a node. The order is part of the format. */
    public enum Standing {
        MEMBER,
        /** Its slots, its tablets and its vote are to move to other nodes. */
        DRAINING,
        /** It is gone for good. The entry stays, so that its id is not given again. */
        REMOVED
    }

    public static NodeEntry member(NodeId id, String zone, String address) {
        return new NodeEntry(id, zone, address, Standing.MEMBER, false, 0);
    }

    public NodeEntry with(Standing newStanding) {
        return new NodeEntry(id, zone, address, newStanding, voter, starts);
    }

    public NodeEntry withVote(boolean votes) {
        return new NodeEntry(id, zone, address, standing, votes, starts);
    }

    public NodeEntry at(String newZone, String newAddress) {
        return new NodeEntry(id, newZone, newAddress, standing, voter, starts);
    }

    public NodeEntry startedAgain() {
        return new NodeEntry(id, zone, address, standing, voter, Math.incrementExact(starts));
    }

    static NodeEntry decode(Decoder in) {
        NodeId id = NodeId.decode(in);
        String zone = in.string();
        String address = in.string();
        int standing = in.u8();
        if (standing >= Standing.values().length) {
            throw new FormatException("node " + id + " has the unknown standing " + standing);
        }
        return new NodeEntry(id, zone, address, Standing.values()[standing], in.flag(), in.count());
    }

    void encode(Encoder out) {
        id.encode(out);
        out.string(zone)
                .string(address)
                .u8(List.of(Standing.values()).indexOf(standing))
                .flag(voter)
                .varint(starts);
    }
}
