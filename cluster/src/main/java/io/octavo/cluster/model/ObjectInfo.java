package io.octavo.cluster.model;

import io.octavo.cluster.secret.Encryption;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A version of an object without its bytes.
 *
 * @param size as a client sees it
 * @param uploadId the multipart upload that made it, if one did
 * @param partCount how many upload parts it was made of, or 0
 */
public record ObjectInfo(
        Version version,
        long size,
        Instant modified,
        Digests digests,
        Attributes attributes,
        @Nullable String uploadId,
        int partCount) {
    public static ObjectInfo decode(Decoder in) {
        return new ObjectInfo(
                Version.decode(in),
                in.varint(),
                Instant.ofEpochMilli(in.varint()),
                Digests.decode(in),
                Attributes.decode(in),
                in.optional(Decoder::string),
                in.count());
    }

    /** What a listing shows comes first, so that {@link ObjectSummary#decode} can stop early. */
    public void encode(Encoder out) {
        version.encode(out);
        digests.encode(out.varint(size).varint(modified.toEpochMilli()));
        attributes.encode(out);
        out.optional(uploadId, (id, item) -> item.string(id)).varint(partCount);
    }

    /** The length of its content, which encryption makes greater than its size. */
    public long storedSize() {
        Encryption encryption = attributes.encryption();
        return encryption == null ? size : encryption.storedLength();
    }

    public ObjectInfo with(Attributes changed) {
        return new ObjectInfo(version, size, modified, digests, changed, uploadId, partCount);
    }
}
