package io.octavo.cluster.tablet;

import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.table.Cursor;
import io.octavo.storage.table.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The first bytes of a row: a key starts with the letter of its table, and a value with a format version. */
public final class RowFormat {
    private static final int VERSION = 1;
    private static final int COUNT_MAX = 1_000_000;

    private RowFormat() {}

    public static Encoder key(char table) {
        return new Encoder().u8(table);
    }

    /** For a table whose keys start with a tablet, as those that start with the identity of a blob do. */
    public static Encoder key(char table, TabletId tablet) {
        return key(table).u64(tablet.value());
    }

    /** The first tablet after one that has a row in such a table. */
    public static Optional<TabletId> nextTablet(Rows rows, char table, TabletId after) {
        try (Cursor cursor = rows.scan(
                key(table, new TabletId(after.value() + 1)).finish(),
                key(table).finish().prefixEnd())) {
            return cursor.valid()
                    ? Optional.of(new TabletId(readKey(cursor.key()).u64()))
                    : Optional.empty();
        }
    }

    /** Positioned after the table's letter. */
    public static Decoder readKey(Bytes key) {
        return new Decoder(key.sliceFrom(1));
    }

    public static Bytes value(Consumer<Encoder> fields) {
        Encoder out = new Encoder(160).u8(VERSION);
        fields.accept(out);
        return out.finish();
    }

    public static Decoder readValue(Bytes value) {
        Decoder in = new Decoder(value);
        in.version("a row", VERSION);
        return in;
    }

    public static <T> Optional<T> find(Rows rows, Bytes key, Function<Decoder, T> decode) {
        return decode(rows.get(key), decode);
    }

    /** See {@link Rows#getHot}. */
    public static <T> Optional<T> findHot(Rows rows, Bytes key, Function<Decoder, T> decode) {
        return decode(rows.getHot(key), decode);
    }

    private static <T> Optional<T> decode(@Nullable Bytes value, Function<Decoder, T> decode) {
        return value == null ? Optional.empty() : Optional.of(decode.apply(readValue(value)));
    }

    /** The number of rows under a prefix, or as many as one short read can count. */
    public static long count(Rows rows, Bytes prefix) {
        long count = 0;
        try (Cursor cursor = rows.scan(prefix)) {
            for (; count < COUNT_MAX && cursor.valid(); cursor.next()) {
                count++;
            }
        }
        return count;
    }

    /** The values of the first {@code limit} rows of a cursor, which this closes. */
    public static <T> List<T> take(Cursor rows, int limit, Function<Decoder, T> decode) {
        try (rows) {
            List<T> values = new ArrayList<>();
            for (; values.size() < limit && rows.valid(); rows.next()) {
                values.add(decode.apply(readValue(rows.value())));
            }
            return values;
        }
    }
}
