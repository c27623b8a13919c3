package io.octavo.cluster.chunk;

import io.octavo.cluster.blake3.Hash;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;

/**
 * Says that a sector lists a chunk. Saying it twice is the same as saying it once.
 *
 * @param sector only its identity counts, since a chunk is claimed before its sector has a size
 * @param bytes how many of the sector's bytes are this chunk, so far
 */
public record Use(Hash hash, BlobId sector, int bytes) {
    public static Use decode(Decoder in) {
        return new Use(Hash.decode(in), BlobId.decode(in), in.count());
    }

    public void encode(Encoder out) {
        hash.encode(out);
        sector.encode(out);
        out.varint(bytes);
    }
}
