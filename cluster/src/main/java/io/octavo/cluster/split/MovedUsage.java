package io.octavo.cluster.split;

import io.octavo.cluster.keyed.KeyedRows;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.cluster.usage.Usage;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Mutation;
import io.octavo.storage.table.Rows;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Counts what a child takes over of the bucket that its start cuts through. The rows may change between the steps, if
 * every change is noted. For one thread at a time.
 */
final class MovedUsage {
    private final BucketId bucket;
    private final boolean straddles;
    private final List<KeyRange> stretches;
    private final Scan scan;
    private long versions;
    private long bytes;

    MovedUsage(KeyRange moved) {
        bucket = Points.bucketOf(moved.start());
        straddles = !Points.first(bucket).equals(moved.start());
        stretches = KeyedRows.TABLES.stream()
                .filter(_ -> straddles)
                .map(table -> Scan.rowsOf(table, moved.within(KeyRange.of(bucket))))
                .toList();
        scan = new Scan(stretches.stream());
    }

    /** Returns whether more may follow. */
    boolean step(Rows rows) {
        return scan.step(rows, (key, value) -> count(key, value, 1));
    }

    /** Takes a mutation that is about to be applied to these rows into account. */
    void note(Rows rows, Mutation mutation) {
        Bytes key = mutation.key();
        if (stretches.stream().anyMatch(stretch -> stretch.contains(key)) && !scan.isYetToShow(key)) {
            count(key, rows.get(key), -1);
            count(key, mutation.value(), 1);
        }
    }

    long versions() {
        return versions;
    }

    /** Takes the whole count off the parent's usage, and returns the child's row. */
    List<Mutation> divide(Transaction parent) {
        if (!straddles) {
            return List.of();
        }
        Usage both = Usage.of(parent, bucket);
        both.part(both.versions() - versions, both.bytes() - bytes).put(parent, bucket);
        return List.of(both.part(versions, bytes).row(bucket));
    }

    private void count(Bytes key, @Nullable Bytes value, int sign) {
        if (value != null) {
            KeyedRows.Holding holding = KeyedRows.holdingOf(key, value);
            versions += sign * holding.versions();
            bytes += sign * holding.bytes();
        }
    }
}
