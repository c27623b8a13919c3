package io.octavo.cluster.range;

import io.octavo.cluster.content.RowFormat;
import io.octavo.cluster.model.BucketId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.table.Rows;

/** The points from {@code start} up to but not including {@code end}. */
public record KeyRange(Bytes start, Bytes end) {
    /** That of a tablet which has no parent and has never split. No bucket has the id with which it ends. */
    public static final KeyRange ALL = new KeyRange(Bytes.EMPTY, Points.first(new BucketId(Long.MAX_VALUE)));

    private static final Bytes ROW = RowFormat.key('g').finish();

    /** What the tablet of these rows serves. */
    public static KeyRange of(Rows rows) {
        return RowFormat.find(rows, ROW, KeyRange::decode).orElse(ALL);
    }

    public static KeyRange decode(Decoder in) {
        return new KeyRange(in.bytes(), in.bytes());
    }

    public void encode(Encoder out) {
        out.bytes(start).bytes(end);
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
