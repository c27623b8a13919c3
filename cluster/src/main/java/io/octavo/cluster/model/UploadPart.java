package io.octavo.cluster.model;

import io.octavo.cluster.digest.Digests;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.time.Instant;

/** One part of a multipart upload. */
public record UploadPart(int number, long size, Instant modified, Digests digests) {
    public static UploadPart decode(Decoder in) {
        return new UploadPart(in.count(), in.varint(), Instant.ofEpochMilli(in.varint()), Digests.decode(in));
    }

    public void encode(Encoder out) {
        digests.encode(out.varint(number).varint(size).varint(modified.toEpochMilli()));
    }
}
