package io.octavo.cluster.usage;

import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.range.MisroutedException;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.cluster.version.BucketRules;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.table.Mutation;
import io.octavo.storage.table.Rows;
import java.time.Instant;
import java.util.OptionalLong;

/**
 * What a bucket holds in this tablet, and the decree for its writes. It moves in the same change as the objects, so it is
 * exact.
 *
 * @param lastStamp that of the newest version that the bucket has ever had here
 * @param allowance up to how many bytes it may grow under a quota; empty if this tablet has the whole bucket
 */
public record Usage(long versions, long bytes, long lastStamp, Decree decree, OptionalLong allowance) {
    public static final char TABLE = 'c';

    private static final Usage EMPTY = new Usage(0, 0, 0, Decree.FIRST, OptionalLong.empty());

    public static Usage of(Rows rows, BucketId bucket) {
        return RowFormat.find(rows, rowKey(bucket), Usage::decode).orElse(EMPTY);
    }

    /** Refuses if the bucket has been deleted, and has the caller try again while that is being decided. */
    public static Usage ofOpen(Rows rows, BucketId bucket) {
        Usage usage = of(rows, bucket);
        if (usage.decree.requireNotClosed().standing() == Decree.Standing.CLOSING) {
            throw new MisroutedException("the bucket is being deleted");
        }
        return usage;
    }

    public BucketRules rules() {
        return decree.rules();
    }

    public boolean isWhole() {
        return allowance.isEmpty();
    }

    /** Refuses growth beyond the quota. A bucket that is over it may still shrink, or replace like with like. */
    public Usage plus(long moreVersions, long moreBytes) {
        if (moreBytes > 0 && rules().quota().isPresent()) {
            if (moreBytes > rules().quota().getAsLong() - bytes) {
                throw new RefusedException(Refusal.QUOTA_EXCEEDED);
            }
            if (moreBytes > allowance.orElse(Long.MAX_VALUE) - bytes) {
                throw new AllowanceException(moreBytes);
            }
        }
        return new Usage(versions + moreVersions, bytes + moreBytes, lastStamp, decree, allowance);
    }

    /** Stamps follow the clock, so that ids differ between buckets, but they rise even if it steps back. */
    public Usage withNextStamp(Instant now) {
        long stamp = Math.max(Math.max(lastStamp, VersionId.END.stamp()) + 1, now.toEpochMilli() << 16);
        return new Usage(versions, bytes, stamp, decree, allowance);
    }

    /** For a version that brings its stamp along. */
    public Usage withStampSeen(long stamp) {
        return new Usage(versions, bytes, Math.max(lastStamp, stamp), decree, allowance);
    }

    /** Every decree takes the allowance back. */
    public Usage obeying(Decree later) {
        return new Usage(versions, bytes, lastStamp, later, isWhole() ? allowance : OptionalLong.of(0));
    }

    public Usage allowing(long upToBytes) {
        return new Usage(versions, bytes, lastStamp, decree, OptionalLong.of(upToBytes));
    }

    /** One side of a split through the bucket. */
    public Usage part(long partVersions, long partBytes) {
        return new Usage(partVersions, partBytes, lastStamp, decree, OptionalLong.of(0));
    }

    public void requireLockEnabled() {
        if (!rules().lockEnabled()) {
            throw new RefusedException(Refusal.LOCK_NOT_ENABLED);
        }
    }

    public void put(Transaction rows, BucketId bucket) {
        rows.write(row(bucket));
    }

    public Mutation row(BucketId bucket) {
        return new Mutation(rowKey(bucket), RowFormat.value(this::encode));
    }

    private static Usage decode(Decoder in) {
        return new Usage(
                in.varint(),
                in.varint(),
                in.varint(),
                Decree.decode(in),
                in.flag() ? OptionalLong.of(in.varint()) : OptionalLong.empty());
    }

    private void encode(Encoder out) {
        decree.encode(out.varint(versions).varint(bytes).varint(lastStamp));
        out.flag(allowance.isPresent());
        allowance.ifPresent(out::varint);
    }

    private static Bytes rowKey(BucketId bucket) {
        return RowFormat.key(TABLE).raw(Points.first(bucket)).finish();
    }
}
