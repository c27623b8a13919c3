package io.octavo.cluster.model;

import io.octavo.cluster.digest.ChecksumPlan;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A multipart upload in progress. Its id is safe in a URL, and ids sort by age.
 *
 * @param asked the headers of its first request that a policy can test, by which its later requests are judged
 */
public record Upload(
        String key,
        String id,
        Instant initiated,
        Attributes attributes,
        @Nullable ChecksumPlan checksum,
        List<Attributes.Field> asked) {
    public static Upload decode(Decoder in) {
        return new Upload(
                in.string(),
                in.string(),
                Instant.ofEpochMilli(in.varint()),
                Attributes.decode(in),
                in.optional(ChecksumPlan::decode),
                in.list(Attributes.Field::decode));
    }

    public void encode(Encoder out) {
        attributes.encode(out.string(key).string(id).varint(initiated.toEpochMilli()));
        out.optional(checksum, ChecksumPlan::encode).list(asked, Attributes.Field::encode);
    }
}
