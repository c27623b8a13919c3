package io.octavo.cluster.digest;

import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;

/**
 * The checksum that an upload's object will get.
 *
 * @param composite whether it is taken over the parts' checksums, not over the bytes
 */
public record ChecksumPlan(ChecksumAlgorithm algorithm, boolean composite) {
    public static ChecksumPlan decode(Decoder in) {
        return new ChecksumPlan(ChecksumAlgorithm.valueOf(in.string()), in.flag());
    }

    public void encode(Encoder out) {
        out.string(algorithm.name()).flag(composite);
    }
}
