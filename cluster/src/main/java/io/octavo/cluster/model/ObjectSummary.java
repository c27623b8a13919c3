package io.octavo.cluster.model;

import io.octavo.storage.bytes.Decoder;
import java.time.Instant;

/** An object as a listing shows it. */
public record ObjectSummary(String key, long size, Instant modified, Digests digests, UserId owner) {
    /** Reads the start of an encoded {@link ObjectInfo}. */
    public static ObjectSummary decode(String key, Decoder in) {
        return new ObjectSummary(
                key, in.varint(), Instant.ofEpochMilli(in.varint()), Digests.decode(in), new UserId(in.string()));
    }
}
