package io.octavo.cluster.digest;

import io.octavo.cluster.blake3.Hash;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;

/** How far the BLAKE3 tree of a version has come. */
public sealed interface Verity {
    /**
     * It is still to be built.
     *
     * @param job tells these bytes from any that take their place
     */
    record Pending(Bytes job) implements Verity {}

    /** It is stored, and leads to this hash of the version's bytes. */
    record Known(Hash root) implements Verity {}

    static Verity decode(Decoder in) {
        return in.flag() ? new Known(Hash.decode(in)) : new Pending(in.bytes());
    }

    default void encode(Encoder out) {
        switch (this) {
            case Pending(Bytes job) -> out.flag(false).bytes(job);
            case Known(Hash root) -> root.encode(out.flag(true));
        }
    }
}
