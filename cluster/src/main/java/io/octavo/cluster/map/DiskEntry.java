package io.octavo.cluster.map;

import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.label.DiskId;

/**
 * What the map knows of a disk.
 *
 * @param incarnation the one in its label, which tells it from whatever had its id before
 * @param path where it was last seen; for messages only, since a disk is known by its label
 */
public record DiskEntry(DiskId id, long incarnation, String path) {
    static DiskEntry decode(Decoder in) {
        return new DiskEntry(DiskId.decode(in), in.u64(), in.string());
    }

    void encode(Encoder out) {
        id.encode(out);
        out.u64(incarnation).string(path);
    }
}
