package io.octavo.cluster.lock;

import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.time.Instant;
import java.time.ZoneOffset;

/** The retention that a bucket gives every new version that brings none. It counts either days or years. */
public record DefaultRetention(Retention.Mode mode, int days, int years) {
    public static DefaultRetention decode(Decoder in) {
        return new DefaultRetention(Retention.Mode.valueOf(in.string()), in.count(), in.count());
    }

    public void encode(Encoder out) {
        out.string(mode.name()).varint(days).varint(years);
    }

    public Lock applyTo(Lock asked, Instant now) {
        if (asked.retention() != null) {
            return asked;
        }
        Instant until =
                now.atOffset(ZoneOffset.UTC).plusYears(years).plusDays(days).toInstant();
        return new Lock(new Retention(mode, until), asked.legalHold());
    }
}
