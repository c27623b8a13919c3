package io.octavo.cluster.lock;

import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The protection of one version. */
public record Lock(@Nullable Retention retention, LegalHold legalHold) {
    public static final Lock NONE = new Lock(null, LegalHold.NEVER_SET);

    /** Keeps a version for as long as it is on. */
    public enum LegalHold {
        NEVER_SET,
        ON,
        OFF
    }

    public static Lock decode(Decoder in) {
        Retention retention = in.optional(Retention::decode);
        Boolean on = in.optional(Decoder::flag);
        return new Lock(retention, on == null ? LegalHold.NEVER_SET : on ? LegalHold.ON : LegalHold.OFF);
    }

    public void encode(Encoder out) {
        out.optional(retention, Retention::encode)
                .optional(
                        legalHold == LegalHold.NEVER_SET ? null : legalHold,
                        (hold, item) -> item.flag(hold == LegalHold.ON));
    }

    public boolean forbidsRemoval(Instant now, boolean bypassGovernance) {
        return legalHold == LegalHold.ON || (retention != null && retention.binds(now, bypassGovernance));
    }

    /** A retention that binds can only be made longer, in the same mode. */
    public boolean allows(@Nullable Retention next, Instant now, boolean bypassGovernance) {
        return retention == null
                || !retention.binds(now, bypassGovernance)
                || (next != null
                        && next.mode() == retention.mode()
                        && !next.until().isBefore(retention.until()));
    }
}
