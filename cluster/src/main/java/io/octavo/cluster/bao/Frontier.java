package io.octavo.cluster.bao;

import io.octavo.cluster.blake3.Hash;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.util.List;

/**
 * All that is needed to go on hashing an input of which more is to come.
 *
 * @param done how much has been hashed: whole chunk groups
 * @param peaks the values of the full subtrees that cover it, from the left
 */
public record Frontier(long done, List<Hash> peaks) {
    public static final Frontier START = new Frontier(0, List.of());

    public Frontier {
        peaks = List.copyOf(peaks);
    }

    public static Frontier decode(Decoder in) {
        return new Frontier(in.varint(), in.list(Hash::decode));
    }

    public void encode(Encoder out) {
        out.varint(done).list(peaks, Hash::encode);
    }
}
