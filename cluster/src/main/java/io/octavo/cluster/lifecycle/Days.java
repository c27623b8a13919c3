package io.octavo.cluster.lifecycle;

import java.time.Duration;
import java.time.Instant;

/** Counts days as S3 does: what comes due during a day is due at its end. Days are counted from 1970 in UTC. */
public record Days(Duration length) {
    public static final Days REAL = new Days(Duration.ofDays(1));

    public Days {
        if (length.toMillis() < 1) {
            throw new IllegalArgumentException("a day must last at least a millisecond");
        }
    }

    /** The first midnight at which so many days have passed since a time. */
    public Instant after(Instant start, int days) {
        long millis = length.toMillis();
        return Instant.ofEpochMilli((Math.ceilDiv(start.toEpochMilli(), millis) + days) * millis);
    }

    public long numberOf(Instant time) {
        return Math.floorDiv(time.toEpochMilli(), length.toMillis());
    }
}
