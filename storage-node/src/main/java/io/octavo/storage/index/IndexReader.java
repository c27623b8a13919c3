package io.octavo.storage.index;

import io.octavo.storage.blob.BlobId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.segment.Extent;
import io.octavo.storage.segment.PartKey;
import io.octavo.storage.segment.Place;
import io.octavo.storage.table.Cursor;
import io.octavo.storage.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Looks things up in an index, from any thread. It sees what the writer has committed. */
public final class IndexReader {
    private final Table table;

    IndexReader(Table table) {
        this.table = table;
    }

    public @Nullable Extent find(PartKey key) {
        Bytes row = table.get(RowKind.PART.key(key::encode));
        return row == null ? null : Extent.decode(new Decoder(row));
    }

    /** Null also if the index would have to be read from its disk. */
    public @Nullable Extent findAtOnce(PartKey key) {
        Bytes row = table.getAtOnce(RowKind.PART.key(key::encode));
        return row == null ? null : Extent.decode(new Decoder(row));
    }

    /** The parts of a VDisk from {@code from} up to but not including {@code to}, in order. */
    public List<BlobId> list(int vdisk, BlobId from, BlobId to, long limit) {
        if (from.compareTo(to) >= 0) {
            return List.of();
        }
        return collect(
                keyOf(vdisk, from),
                keyOf(vdisk, to),
                limit,
                row -> PartKey.decode(RowKind.fieldsOf(row.key())).id());
    }

    /** Where the part lies, or all parts of the blob if the id names it whole. */
    public List<Place> placesOf(int vdisk, BlobId id) {
        if (id.part() != 0) {
            Extent extent = find(new PartKey(vdisk, id));
            return extent == null ? List.of() : List.of(extent.place());
        }
        Bytes end = keyOf(vdisk, id.withPart(BlobId.PART_MAX)).successor();
        return collect(
                keyOf(vdisk, id),
                end,
                Long.MAX_VALUE,
                row -> Extent.decode(new Decoder(row.value())).place());
    }

    /** The live parts of a segment that start at a place or after it, in order. */
    public List<StoredPart> partsFrom(Place from, int limit) {
        Bytes end = RowKind.CONTENT.key(from.segment()).prefixEnd();
        return collect(RowKind.CONTENT.key(from::encode), end, limit, row -> StoredPart.decode(row.value()));
    }

    /** The dead copies in other segments that only this segment keeps from coming back. */
    public List<Place> deletionsHeldBy(int segment, int limit) {
        Bytes prefix = RowKind.HELD_DELETION.key(segment);
        return collect(
                prefix,
                prefix.prefixEnd(),
                limit,
                row -> Place.decode(new Decoder(row.key().sliceFrom(prefix.length()))));
    }

    static Bytes keyOf(int vdisk, BlobId id) {
        return RowKind.PART.key(new PartKey(vdisk, id)::encode);
    }

    private <T> List<T> collect(Bytes from, Bytes to, long limit, Function<Cursor, T> decodeRow) {
        List<T> items = new ArrayList<>();
        try (Cursor cursor = table.scan(from, to)) {
            for (; items.size() < limit && cursor.valid(); cursor.next()) {
                items.add(decodeRow.apply(cursor));
            }
        }
        return items;
    }
}
