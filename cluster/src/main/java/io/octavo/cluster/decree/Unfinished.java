package io.octavo.cluster.decree;

import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.table.Rows;
import java.util.List;
import java.util.Optional;

/**
 * The mark of a decree that may not have reached every tablet, or of a deletion that is not complete. It is written
 * together with the decree, so that a crash cannot leave the bucket half changed.
 *
 * @param name the bucket's, if it is being deleted; otherwise empty
 */
public record Unfinished(BucketId bucket, String name, long version) {
    public static final char TABLE = 'z';

    private static final int LISTED_MAX = 100;

    static Optional<Unfinished> of(Rows rows, BucketId bucket) {
        return RowFormat.find(rows, rowKey(Points.first(bucket)), Unfinished::decode);
    }

    /** Some of those that the tablet answers for. */
    static List<Unfinished> list(Rows rows) {
        KeyRange range = KeyRange.of(rows);
        return RowFormat.take(rows.scan(rowKey(range.start()), rowKey(range.end())), LISTED_MAX, Unfinished::decode);
    }

    void put(Transaction change) {
        change.put(
                rowKey(Points.first(bucket)),
                RowFormat.value(out -> out.varint(bucket.value()).string(name).varint(version)));
    }

    void remove(Transaction change) {
        change.remove(rowKey(Points.first(bucket)));
    }

    private static Unfinished decode(Decoder in) {
        return new Unfinished(new BucketId(in.varint()), in.string(), in.varint());
    }

    private static Bytes rowKey(Bytes point) {
        return RowFormat.key(TABLE).raw(point).finish();
    }
}
