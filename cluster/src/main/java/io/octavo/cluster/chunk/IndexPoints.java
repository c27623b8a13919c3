package io.octavo.cluster.chunk;

import io.octavo.cluster.blake3.Hash;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.range.Points;
import io.octavo.storage.bytes.Bytes;
import java.util.HexFormat;

/**
 * A bucket's chunk index lies among the tablets as if it were another bucket, above all real ones, whose keys are the
 * starts of hashes. So it is routed, split and counted as any bucket is, and no listing ever meets it.
 */
public final class IndexPoints {
    private static final long INDEX_BIT = 1L << 62;

    /** No point of an index lies before this. */
    public static final Bytes FIRST = Points.first(new BucketId(INDEX_BIT));

    private IndexPoints() {}

    public static BucketId indexOf(BucketId bucket) {
        return new BucketId(bucket.value() | INDEX_BIT);
    }

    public static ObjectName nameOf(BucketId bucket, Hash hash) {
        return new ObjectName(indexOf(bucket), HexFormat.of().toHexDigits((int) (hash.first() >>> Integer.SIZE)));
    }

    public static Bytes of(BucketId bucket, Hash hash) {
        return Points.of(nameOf(bucket, hash));
    }

    static BucketId bucketOf(Bytes point) {
        return new BucketId(Points.bucketOf(point).value() & ~INDEX_BIT);
    }
}
