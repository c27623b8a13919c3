package io.octavo.cluster.version;

import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;

/**
 * Says that a bucket is being filled from elsewhere, so that its own rows are not all that it holds.
 *
 * @param epoch tells this migration from the bucket's earlier ones, whose late requests and marks count for nothing
 * @param cloning whether it is filled from another bucket, and serves only afterwards; otherwise it has a template
 */
public record Origin(long epoch, boolean cloning) {
    public static Origin decode(Decoder in) {
        return new Origin(in.varint(), in.flag());
    }

    public void encode(Encoder out) {
        out.varint(epoch).flag(cloning);
    }
}
