package io.octavo.cluster.decree;

import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.range.MisroutedException;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.range.Split;
import io.octavo.cluster.usage.Decree;
import io.octavo.cluster.usage.Usage;
import io.octavo.storage.table.Rows;

/**
 * What one tablet holds of a bucket.
 *
 * @param range the tablet's, within the bucket's
 */
public record Share(KeyRange range, Decree decree, long versions, long bytes) {
    /** While a split through the bucket is being tallied, the usage counts objects that the child will count too. */
    static Share of(Rows rows, BucketId bucket) {
        if (Split.of(rows)
                .filter(split -> split.stage() == Split.Stage.TALLYING
                        && Points.bucketOf(split.moved().start()).equals(bucket))
                .isPresent()) {
            throw new MisroutedException("the bucket's tablet is splitting");
        }
        Usage usage = Usage.of(rows, bucket);
        return new Share(
                KeyRange.of(rows).within(KeyRange.of(bucket)), usage.decree(), usage.versions(), usage.bytes());
    }
}
