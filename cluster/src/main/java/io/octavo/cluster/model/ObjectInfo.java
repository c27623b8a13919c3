package io.octavo.cluster.model;

import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.digest.Verity;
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
 * @param verity null unless it has a BLAKE3 tree, or is about to get one
 */
public record ObjectInfo(
        Version version,
        long size,
        Instant modified,
        Digests digests,
        Attributes attributes,
        @Nullable String uploadId,
        int partCount,
        @Nullable Verity verity) {
    private static final int HAS_UPLOAD = 1;
    private static final int HAS_VERITY = 2;

    public static ObjectInfo decode(Decoder in) {
        Version version = Version.decode(in);
        long size = in.varint();
        Instant modified = Instant.ofEpochMilli(in.varint());
        Digests digests = Digests.decode(in);
        Attributes attributes = Attributes.decode(in);
        int has = in.u8();
        return new ObjectInfo(
                version,
                size,
                modified,
                digests,
                attributes,
                (has & HAS_UPLOAD) == 0 ? null : in.string(),
                in.count(),
                (has & HAS_VERITY) == 0 ? null : Verity.decode(in));
    }

    /** What a listing shows comes first, so that {@link ObjectSummary#decode} can stop early. */
    public void encode(Encoder out) {
        version.encode(out);
        digests.encode(out.varint(size).varint(modified.toEpochMilli()));
        attributes.encode(out);
        out.u8((uploadId == null ? 0 : HAS_UPLOAD) | (verity == null ? 0 : HAS_VERITY));
        if (uploadId != null) {
            out.string(uploadId);
        }
        out.varint(partCount);
        if (verity != null) {
            verity.encode(out);
        }
    }

    /** The length of its content, which encryption makes greater than its size. */
    public long storedSize() {
        Encryption encryption = attributes.encryption();
        return encryption == null ? size : encryption.storedLength();
    }

    public ObjectInfo with(Attributes changed) {
        return new ObjectInfo(version, size, modified, digests, changed, uploadId, partCount, verity);
    }

    public ObjectInfo with(Verity changed) {
        return new ObjectInfo(version, size, modified, digests, attributes, uploadId, partCount, changed);
    }
}
