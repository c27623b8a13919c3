package io.octavo.cluster.request;

import io.octavo.cluster.content.RowFormat;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.cluster.version.BucketRules;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Rows;
import java.time.Instant;

/**
 * What a bucket holds in this tablet, and the rules for its writes. It moves in the same change as the objects, so it is
 * exact.
 *
 * @param lastStamp that of the newest version that the bucket has ever had
 */
record Usage(long versions, long bytes, boolean closed, long lastStamp, BucketRules rules) {
    private static final char TABLE = 'c';
    private static final Usage EMPTY = new Usage(0, 0, false, 0, BucketRules.NONE);

    static Usage of(Rows rows, BucketId bucket) {
        return RowFormat.find(
                        rows,
                        rowKey(bucket),
                        in -> new Usage(in.varint(), in.varint(), in.flag(), in.varint(), BucketRules.decode(in)))
                .orElse(EMPTY);
    }

    /** Refuses if the bucket has been deleted. */
    static Usage ofOpen(Rows rows, BucketId bucket) {
        Usage usage = of(rows, bucket);
        if (usage.closed) {
            throw new RefusedException(Refusal.NO_SUCH_BUCKET);
        }
        return usage;
    }

    /** The row stays for ever, to refuse a put that looked the bucket up long before. */
    static void close(Transaction rows, BucketId bucket) {
        if (of(rows, bucket).versions > 0) {
            throw new RefusedException(Refusal.BUCKET_NOT_EMPTY);
        }
        new Usage(0, 0, true, 0, BucketRules.NONE).put(rows, bucket);
    }

    /** Refuses growth beyond the quota. A bucket that is over it may still shrink, or replace like with like. */
    Usage plus(long moreVersions, long moreBytes) {
        if (moreBytes > 0 && moreBytes > rules.quota().orElse(Long.MAX_VALUE) - bytes) {
            throw new RefusedException(Refusal.QUOTA_EXCEEDED);
        }
        return new Usage(versions + moreVersions, bytes + moreBytes, closed, lastStamp, rules);
    }

    /** Stamps follow the clock, so that ids differ between buckets, but they rise even if it steps back. */
    Usage withNextStamp(Instant now) {
        return new Usage(
                versions,
                bytes,
                closed,
                Math.max(Math.max(lastStamp, VersionId.END.stamp()) + 1, now.toEpochMilli() << 16),
                rules);
    }

    Usage with(BucketRules changed) {
        return new Usage(versions, bytes, closed, lastStamp, changed);
    }

    void requireLockEnabled() {
        if (!rules.lockEnabled()) {
            throw new RefusedException(Refusal.LOCK_NOT_ENABLED);
        }
    }

    void put(Transaction rows, BucketId bucket) {
        rows.put(
                rowKey(bucket),
                RowFormat.value(out -> rules.encode(
                        out.varint(versions).varint(bytes).flag(closed).varint(lastStamp))));
    }

    private static Bytes rowKey(BucketId bucket) {
        return RowFormat.key(TABLE).u64(bucket.value()).finish();
    }
}
