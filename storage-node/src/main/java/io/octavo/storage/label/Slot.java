package io.octavo.storage.label;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.vdisk.GroupId;
import io.octavo.storage.vdisk.VDiskId;

/**
 * A VDisk in its place on a disk.
 *
 * @param serial names the VDisk in segments; the next VDisk in this slot gets another
 * @param rebuilding whether it may still lack parts that its predecessor acknowledged
 */
public record Slot(int number, int serial, VDiskId id, boolean rebuilding) {
    public static Slot decode(Decoder in) {
        return new Slot(
                in.u32(),
                in.u32(),
                new VDiskId(new GroupId(in.u32()), in.u32(), in.u32(), in.u32(), in.u32()),
                in.flag());
    }

    void encode(Encoder out) {
        out.u32(number).u32(serial).u32(id.group().value()).u32(id.groupGeneration());
        out.u32(id.failRealm()).u32(id.failDomain()).u32(id.index()).flag(rebuilding);
    }

    public Bytes toBytes() {
        Encoder out = new Encoder();
        encode(out);
        return out.finish();
    }

    public Slot inGeneration(int generation) {
        VDiskId moved = new VDiskId(id.group(), generation, id.failRealm(), id.failDomain(), id.index());
        return new Slot(number, serial, moved, rebuilding);
    }

    public Slot rebuilt() {
        return new Slot(number, serial, id, false);
    }
}
