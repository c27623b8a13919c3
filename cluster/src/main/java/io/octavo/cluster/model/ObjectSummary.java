package io.octavo.cluster.model;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.digest.Digests;
import io.octavo.storage.bytes.Decoder;
import java.time.Instant;

/** A version of an object as a listing shows it. */
public record ObjectSummary(
        String key, boolean latest, Version version, long size, Instant modified, Digests digests, UserId owner) {
    public static ObjectSummary of(String key, boolean latest, ObjectInfo info) {
        return new ObjectSummary(
                key,
                latest,
                info.version(),
                info.size(),
                info.modified(),
                info.digests(),
                info.attributes().owner());
    }

    public ObjectSummary asNoncurrent() {
        return new ObjectSummary(key, false, version, size, modified, digests, owner);
    }

    /** Reads the start of an encoded {@link ObjectInfo}. */
    public static ObjectSummary decode(String key, boolean latest, Decoder in) {
        return new ObjectSummary(
                key,
                latest,
                Version.decode(in),
                in.varint(),
                Instant.ofEpochMilli(in.varint()),
                Digests.decode(in),
                new UserId(in.string()));
    }
}
