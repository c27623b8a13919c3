package io.octavo.cluster.group;

import io.octavo.storage.blob.BlobId;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.vdisk.GroupId;

/** A whole blob and the group that holds it. */
public record BlobRef(BlobId id, GroupId group) {
    public static BlobRef decode(Decoder in) {
        return new BlobRef(BlobId.decode(in), new GroupId(in.count()));
    }

    public void encode(Encoder out) {
        id.encode(out);
        out.varint(group.value());
    }
}
