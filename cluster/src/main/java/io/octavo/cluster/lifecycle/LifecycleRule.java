package io.octavo.cluster.lifecycle;

import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One rule. A count of 0 means that the rule does not ask for that.
 *
 * @param date from when on current versions expire
 * @param days the age at which they do, and at which a delete marker with nothing behind it goes
 * @param orphanedMarkers whether such a marker goes at any age; null if the rule does not say
 * @param noncurrentDays how long a version stays once another has taken its place
 * @param noncurrentKept how many of the newest noncurrent versions stay at any age
 * @param uploadDays the age at which an unfinished upload is aborted
 */
public record LifecycleRule(
        String id,
        boolean enabled,
        Filter filter,
        @Nullable Instant date,
        int days,
        @Nullable Boolean orphanedMarkers,
        int noncurrentDays,
        int noncurrentKept,
        int uploadDays) {
    static LifecycleRule decode(Decoder in) {
        return new LifecycleRule(
                in.string(),
                in.flag(),
                Filter.decode(in),
                in.optional(time -> Instant.ofEpochMilli(time.varint())),
                in.count(),
                in.optional(Decoder::flag),
                in.count(),
                in.count(),
                in.count());
    }

    void encode(Encoder out) {
        filter.encode(out.string(id).flag(enabled));
        out.optional(date, (time, item) -> item.varint(time.toEpochMilli())).varint(days);
        out.optional(orphanedMarkers, (on, item) -> item.flag(on));
        out.varint(noncurrentDays).varint(noncurrentKept).varint(uploadDays);
    }

    /** Whether it says anything about current versions. */
    public boolean hasExpiration() {
        return date != null || days > 0 || orphanedMarkers != null;
    }

    boolean concernsVersions() {
        return date != null || days > 0 || Boolean.TRUE.equals(orphanedMarkers) || noncurrentDays > 0;
    }

    /** When a current version of this age expires, if it does. */
    @Nullable
    Instant expiry(Instant modified, Days calendar) {
        return days > 0 ? calendar.after(modified, days) : date;
    }
}
