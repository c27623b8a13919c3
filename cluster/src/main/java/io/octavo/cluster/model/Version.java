package io.octavo.cluster.model;

import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;

/**
 * The place of an object in the history of its key.
 *
 * @param stamp rises with every version that a bucket gets, and is 0 before the bucket has had versioning
 * @param named whether the stamp is its id; otherwise it is the key's null version
 * @param deleteMarker whether it says that the key has no object, in which case it has no bytes
 */
public record Version(long stamp, boolean named, boolean deleteMarker) {
    static Version decode(Decoder in) {
        return new Version(in.varint(), in.flag(), in.flag());
    }

    void encode(Encoder out) {
        out.varint(stamp).flag(named).flag(deleteMarker);
    }

    public VersionId id() {
        return named ? new VersionId(stamp) : VersionId.NULL;
    }
}
