package io.octavo.cluster.digest;

import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import org.jspecify.annotations.Nullable;

/**
 * What identifies the bytes of an object or an upload part.
 *
 * @param etag without quotes
 */
public record Digests(String etag, @Nullable Checksum checksum) {
    public static Digests decode(Decoder in) {
        return new Digests(in.string(), in.optional(Checksum::decode));
    }

    public void encode(Encoder out) {
        out.string(etag).optional(checksum, Checksum::encode);
    }
}
