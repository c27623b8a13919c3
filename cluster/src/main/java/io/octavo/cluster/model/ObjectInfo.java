package io.octavo.cluster.model;

import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An object without its bytes.
 *
 * @param uploadId the multipart upload that made it, if one did
 * @param partCount how many upload parts it was made of, or 0
 */
public record ObjectInfo(
        long size,
        Instant modified,
        Digests digests,
        Attributes attributes,
        @Nullable String uploadId,
        int partCount) {
    public static ObjectInfo decode(Decoder in) {
        return new ObjectInfo(
                in.varint(),
                Instant.ofEpochMilli(in.varint()),
                Digests.decode(in),
                Attributes.decode(in),
                in.optional(Decoder::string),
                in.count());
    }

    /** What a listing shows comes first, so that {@link ObjectSummary#decode} can stop early. */
    public void encode(Encoder out) {
        digests.encode(out.varint(size).varint(modified.toEpochMilli()));
        attributes.encode(out);
        out.optional(uploadId, (id, item) -> item.string(id)).varint(partCount);
    }
}
