package io.octavo.cluster.request;

import io.octavo.cluster.content.RowFormat;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Rows;

/** What a bucket holds in this tablet. It moves in the same change as the objects, so it is exact. */
record Usage(long objects, long bytes, boolean closed) {
    private static final char TABLE = 'c';

    /** Refuses if the bucket has been deleted. */
    static Usage ofOpen(Rows rows, BucketId bucket) {
        Usage usage = of(rows, bucket);
        if (usage.closed) {
            throw new RefusedException(Refusal.NO_SUCH_BUCKET);
        }
        return usage;
    }

    static void add(Transaction rows, BucketId bucket, long objects, long bytes) {
        Usage usage = ofOpen(rows, bucket);
        new Usage(usage.objects + objects, usage.bytes + bytes, false).put(rows, bucket);
    }

    /** The row stays for ever, to refuse a put that looked the bucket up long before. */
    static void close(Transaction rows, BucketId bucket) {
        if (of(rows, bucket).objects > 0) {
            throw new RefusedException(Refusal.BUCKET_NOT_EMPTY);
        }
        new Usage(0, 0, true).put(rows, bucket);
    }

    private static Usage of(Rows rows, BucketId bucket) {
        return RowFormat.find(rows, rowKey(bucket), in -> new Usage(in.varint(), in.varint(), in.flag()))
                .orElse(new Usage(0, 0, false));
    }

    private void put(Transaction rows, BucketId bucket) {
        rows.put(
                rowKey(bucket),
                RowFormat.value(out -> out.varint(objects).varint(bytes).flag(closed)));
    }

    private static Bytes rowKey(BucketId bucket) {
        return RowFormat.key(TABLE).u64(bucket.value()).finish();
    }
}
