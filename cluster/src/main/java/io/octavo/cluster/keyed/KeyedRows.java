package io.octavo.cluster.keyed;

import io.octavo.cluster.chunk.ChunkRows;
import io.octavo.cluster.chunk.Use;
import io.octavo.cluster.span.Span;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.storage.bytes.Bytes;
import java.util.List;
import java.util.stream.Stream;

/** The rows that belong to object keys, as a split sees them. The key of each goes on with a point and a zero. */
public final class KeyedRows {
    public static final List<Character> TABLES = Stream.of(
                    ObjectRows.OBJECTS,
                    ObjectRows.HISTORY,
                    ObjectRows.NULL_VERSIONS,
                    ObjectRows.PART_LISTS,
                    UploadRows.UPLOADS,
                    UploadRows.PARTS,
                    TreeRows.TREES,
                    TreeRows.JOBS,
                    new KeyedTable(ChunkRows.CHUNKS),
                    new KeyedTable(ChunkRows.USES),
                    BackfillRequests.TABLE,
                    TemplateSlot.MARKS,
                    OriginRequests.MIGRATIONS)
            .map(KeyedTable::letter)
            .toList();

    private KeyedRows() {}

    /** What a row adds to its bucket's usage, and the content that it owns. */
    public record Holding(long versions, long bytes, List<Span> content) {}

    /** For a row of any table. */
    public static Holding holdingOf(Bytes key, Bytes value) {
        int table = key.get(0);
        if (table == ObjectRows.OBJECTS.letter() || table == ObjectRows.HISTORY.letter()) {
            ObjectRows.Row row = ObjectRows.Row.decode(RowFormat.readValue(value));
            return new Holding(1, row.info().size(), row.content());
        }
        if (table == UploadRows.PARTS.letter()) {
            UploadRows.PartRow row = UploadRows.PartRow.decode(RowFormat.readValue(value));
            return new Holding(0, row.part().size(), row.content());
        }
        if (table == ChunkRows.CHUNKS) {
            List<Span> place = ChunkRows.contentOf(value);
            return new Holding(0, Span.totalLength(place), place);
        }
        if (table == ChunkRows.USES) {
            return new Holding(Use.decode(RowFormat.readValue(value)).bytes(), 0, List.of());
        }
        return new Holding(0, 0, TreeRows.contentOf(key, value));
    }

    /** The point of a row key, or of a bound between such keys. */
    public static Bytes pointOf(Bytes rowKey) {
        int end = Math.min(1 + Long.BYTES, rowKey.length());
        while (end < rowKey.length() && rowKey.get(end) != 0) {
            end++;
        }
        return rowKey.slice(1, end - 1);
    }
}
