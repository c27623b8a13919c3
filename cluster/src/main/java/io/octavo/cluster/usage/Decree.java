package io.octavo.cluster.usage;

import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.version.BucketRules;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.bytes.FormatException;
import java.util.List;

/**
 * What holds for a whole bucket. Only the tablet of the bucket's first point makes decrees; every tablet obeys the one of
 * the highest version that has reached it.
 */
public record Decree(long version, BucketRules rules, Standing standing) {
    public static final Decree FIRST = new Decree(0, BucketRules.NONE, Standing.OPEN);

    /** Whether a bucket takes writes. The order is part of the format. */
    public enum Standing {
        OPEN,
        /** It is to be deleted if all its tablets are empty. Writes wait. */
        CLOSING,
        /** For good, so that a put which looked the bucket up long before is refused. */
        CLOSED
    }

    public static Decree decode(Decoder in) {
        long version = in.varint();
        BucketRules rules = BucketRules.decode(in);
        int standing = in.u8();
        if (standing >= Standing.values().length) {
            throw new FormatException("unknown standing of a bucket " + standing);
        }
        return new Decree(version, rules, Standing.values()[standing]);
    }

    public void encode(Encoder out) {
        rules.encode(out.varint(version));
        out.u8(List.of(Standing.values()).indexOf(standing));
    }

    public Decree next(BucketRules changed) {
        return new Decree(version + 1, changed, standing);
    }

    public Decree next(Standing changed) {
        return new Decree(version + 1, rules, changed);
    }

    /** Refuses if the bucket has been deleted. */
    public Decree requireNotClosed() {
        if (standing == Standing.CLOSED) {
            throw new RefusedException(Refusal.NO_SUCH_BUCKET);
        }
        return this;
    }
}
