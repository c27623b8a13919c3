package io.octavo.cluster.model;

import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A multipart upload in progress. Its id is safe in a URL, and ids sort by age. */
public record Upload(
        String key,
        String id,
        Instant initiated,
        Attributes attributes,
        @Nullable ChecksumPlan checksum) {
    public static Upload decode(Decoder in) {
        return new Upload(
                in.string(),
                in.string(),
                Instant.ofEpochMilli(in.varint()),
                Attributes.decode(in),
                in.optional(ChecksumPlan::decode));
    }

    public void encode(Encoder out) {
        attributes.encode(out.string(key).string(id).varint(initiated.toEpochMilli()));
        out.optional(checksum, ChecksumPlan::encode);
    }
}
