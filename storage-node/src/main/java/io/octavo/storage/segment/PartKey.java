package io.octavo.storage.segment;

import io.octavo.storage.blob.BlobId;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;

/**
 * Names a part on a disk.
 *
 * @param vdisk the serial number of the VDisk, which the disk never gives to another
 */
public record PartKey(int vdisk, BlobId id) {
    public static PartKey decode(Decoder in) {
        return new PartKey(in.u32(), BlobId.decode(in));
    }

    public void encode(Encoder out) {
        id.encode(out.u32(vdisk));
    }
}
