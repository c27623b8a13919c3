package io.octavo.cluster.range;

import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.table.Mutation;
import io.octavo.storage.table.Rows;
import java.util.Collections;
import java.util.List;

/** The points from {@code start} up to but not including {@code end}. */
public record KeyRange(Bytes start, Bytes end) {
    /** That of a tablet which has no parent and has never split. No bucket has the id with which it ends. */
    public static final KeyRange ALL = new KeyRange(Bytes.EMPTY, Points.first(new BucketId(Long.MAX_VALUE)));

    private static final Bytes ROW = RowFormat.key('g').finish();

    /** What the tablet of these rows serves. */
    public static KeyRange of(Rows rows) {
        return RowFormat.findHot(rows, ROW, KeyRange::decode).orElse(ALL);
    }

    public static KeyRange of(BucketId bucket) {
        return new KeyRange(Points.first(bucket), Points.end(bucket));
    }

    public static KeyRange decode(Decoder in) {
        return new KeyRange(in.bytes(), in.bytes());
    }

    public void encode(Encoder out) {
        out.bytes(start).bytes(end);
    }

    public Mutation row() {
        return new Mutation(ROW, RowFormat.value(this::encode));
    }

    /** What it has in common with another. If that is nothing, the end is not after the start. */
    public KeyRange within(KeyRange other) {
        return new KeyRange(Collections.max(List.of(start, other.start)), Collections.min(List.of(end, other.end)));
    }

    public boolean isEmpty() {
        return start.compareTo(end) >= 0;
    }

    public boolean contains(Bytes point) {
        return start.compareTo(point) <= 0 && point.compareTo(end) < 0;
    }

    /** Throws a {@link MisroutedException} unless it contains the point. */
    public void require(Bytes point) {
        if (!contains(point)) {
            throw new MisroutedException("the key has moved to another tablet");
        }
    }
}
