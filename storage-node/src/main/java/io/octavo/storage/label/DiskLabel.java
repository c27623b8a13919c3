package io.octavo.storage.label;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.util.UUID;

/**
 * Says whose disk this is.
 *
 * @param incarnation drawn at random each time a disk is formatted
 * @param map the cluster map, which the disk keeps and does not read
 */
public record DiskLabel(UUID store, DiskId disk, long incarnation, Bytes map) {
    private static final int VERSION = 1;

    public static DiskLabel decode(Bytes bytes) {
        Decoder in = new Decoder(bytes);
        in.version("the disk's label", VERSION);
        DiskLabel label = new DiskLabel(new UUID(in.u64(), in.u64()), DiskId.decode(in), in.u64(), in.bytes());
        in.expectEnd();
        return label;
    }

    public Bytes encode() {
        Encoder out = new Encoder().u8(VERSION).u64(store.getMostSignificantBits());
        disk.encode(out.u64(store.getLeastSignificantBits()));
        return out.u64(incarnation).bytes(map).finish();
    }

    public DiskLabel withMap(Bytes newMap) {
        return new DiskLabel(store, disk, incarnation, newMap);
    }
}
