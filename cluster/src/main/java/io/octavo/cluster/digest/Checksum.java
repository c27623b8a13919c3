package io.octavo.cluster.digest;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;

/**
 * A checksum of an object or an upload part.
 *
 * @param parts how many upload parts' checksums it was taken over, or 0 if it was taken over the bytes
 */
public record Checksum(ChecksumAlgorithm algorithm, Bytes value, int parts) {
    static Checksum decode(Decoder in) {
        return new Checksum(ChecksumAlgorithm.valueOf(in.string()), in.bytes(), in.count());
    }

    void encode(Encoder out) {
        out.string(algorithm.name()).bytes(value).varint(parts);
    }
}
