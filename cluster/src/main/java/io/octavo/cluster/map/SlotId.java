package io.octavo.cluster.map;

import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.label.DiskId;

/** The place of one VDisk on a disk. */
public record SlotId(DiskId disk, int number) {
    static SlotId decode(Decoder in) {
        return new SlotId(DiskId.decode(in), in.count());
    }

    void encode(Encoder out) {
        disk.encode(out);
        out.varint(number);
    }

    @Override
    public String toString() {
        return disk + ":" + number;
    }
}
