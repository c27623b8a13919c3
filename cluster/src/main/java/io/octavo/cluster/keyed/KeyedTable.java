package io.octavo.cluster.keyed;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.table.Rows;
import java.util.Collections;
import java.util.List;

/**
 * A table whose rows sort by bucket, then by object key in UTF-8 byte order, then by a suffix. A row key has the object's
 * point and then a zero, which no point holds after its bucket.
 */
record KeyedTable(char letter) {
    private static final int KEY_OFFSET = 1 + Long.BYTES;

    /** The row of an object key, to which a suffix may be added. */
    Encoder row(ObjectName name) {
        return spell(name.bucket(), name.key()).u8(0);
    }

    /** What the rows of all object keys with a prefix start with. */
    Bytes prefix(BucketId bucket, String keyPrefix) {
        return spell(bucket, keyPrefix).finish();
    }

    /** The least row key of all from a point on. */
    Bytes at(Bytes point) {
        return RowFormat.key(letter).raw(point).finish();
    }

    /** Where the rows under a prefix end in the tablet of these rows. */
    Bytes endHere(Rows rows, Bytes prefix) {
        return Collections.min(List.of(prefix.prefixEnd(), at(KeyRange.of(rows).end())));
    }

    /** The least row key after all the rows of an object key. */
    Bytes after(ObjectName name) {
        return row(name).finish().prefixEnd();
    }

    /** The same place in this table as a row key, or a bound, has in another keyed table. */
    Bytes samePlaceAs(Bytes other) {
        return RowFormat.key(letter).raw(other.sliceFrom(1)).finish();
    }

    /** As {@link #samePlaceAs}, without any suffix. */
    Bytes startOfKeyIn(Bytes other) {
        int end = Math.min(KEY_OFFSET, other.length());
        while (end < other.length() && other.get(end) != 0) {
            end++;
        }
        return samePlaceAs(other.slice(0, Math.min(end + 1, other.length())));
    }

    String objectKey(Bytes rowKey) {
        byte[] row = rowKey.toArray();
        byte[] key = new byte[row.length - KEY_OFFSET];
        int length = 0;
        for (; row[KEY_OFFSET + length] != 0; length++) {
            key[length] = (byte) (row[KEY_OFFSET + length] - 1);
        }
        return new String(key, 0, length, UTF_8);
    }

    private Encoder spell(BucketId bucket, String key) {
        return RowFormat.key(letter).raw(Points.of(bucket, key));
    }
}
