package io.octavo.cluster.lock;

import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** Keeps a version until a time. */
public record Retention(Mode mode, Instant until) {
    /** The constants' names are stored. */
    public enum Mode {
        /** Yields to a caller that may bypass it, and asks to. */
        GOVERNANCE,
        /** Yields to nobody. */
        COMPLIANCE
    }

    public Retention {
        until = until.truncatedTo(ChronoUnit.MILLIS);
    }

    static Retention decode(Decoder in) {
        return new Retention(Mode.valueOf(in.string()), Instant.ofEpochMilli(in.varint()));
    }

    void encode(Encoder out) {
        out.string(mode.name()).varint(until.toEpochMilli());
    }

    boolean binds(Instant now, boolean bypassGovernance) {
        return now.isBefore(until) && (mode == Mode.COMPLIANCE || !bypassGovernance);
    }
}
