package io.octavo.cluster.migration;

import io.octavo.cluster.model.BucketId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;

/** What a bucket is filled from. */
public sealed interface Source {
    /**
     * A template.
     *
     * @param sealedKey only the gateway can open it
     * @param versioned whether it may have noncurrent versions, which are left behind
     */
    record Remote(String url, Bytes sealedKey, boolean versioned) implements Source {
        @Override
        public String toString() {
            return url;
        }
    }

    /** A bucket of this store. */
    record Local(BucketId bucket, String name) implements Source {}

    static Source decode(Decoder in) {
        return in.flag()
                ? new Local(new BucketId(in.varint()), in.string())
                : new Remote(in.string(), in.bytes(), in.flag());
    }

    default void encode(Encoder out) {
        switch (this) {
            case Remote remote ->
                out.flag(false).string(remote.url).bytes(remote.sealedKey).flag(remote.versioned);
            case Local local -> out.flag(true).varint(local.bucket.value()).string(local.name);
        }
    }
}
