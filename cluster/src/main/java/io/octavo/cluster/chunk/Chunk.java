package io.octavo.cluster.chunk;

import io.octavo.cluster.blake3.Blake3;
import io.octavo.cluster.blake3.Hash;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;

/** Names some bytes of an object. */
public record Chunk(Hash hash, int length) {
    public static Chunk of(Bytes bytes) {
        return new Chunk(Blake3.fastest().hash(bytes), bytes.length());
    }

    static Chunk decode(Decoder in) {
        return new Chunk(Hash.decode(in), in.count());
    }

    void encode(Encoder out) {
        hash.encode(out);
        out.varint(length);
    }
}
