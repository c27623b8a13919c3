package io.octavo.cluster.council.raft;

import io.octavo.cluster.map.MapDelta;
import io.octavo.cluster.wire.Format;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;

/**
 * An entry of the log: apply this delta if the map is still the one that it was made for.
 *
 * @param id random, so that a proposer who asks again can tell its own success from a rival's equal change
 */
public record Proposal(long id, MapDelta delta) {
    public static final Format<Proposal> FORMAT = new Format<>(Proposal::encode, Proposal::decode);

    private static final int VERSION = 1;

    private static Proposal decode(Decoder in) {
        in.version("a proposal", VERSION);
        return new Proposal(in.u64(), MapDelta.decode(in));
    }

    private void encode(Encoder out) {
        delta.encode(out.u8(VERSION).u64(id));
    }
}
