package io.octavo.cluster.chunk;

import io.octavo.cluster.blake3.Hash;
import io.octavo.cluster.ledger.Tags;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.span.Slice;
import io.octavo.cluster.span.Span;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.cluster.usage.Usage;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.table.Cursor;
import io.octavo.storage.table.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a chunk index. A chunk has a row for as long as any sector has a use of it, and each use is a row too, so
 * that it is counted once however often it is claimed or released. The index has a usage as a bucket has: in the place
 * of versions it counts the bytes of all uses, and its bytes are those of the stored chunks.
 */
public final class ChunkRows {
    public static final char CHUNKS = 'C';
    public static final char USES = 'F';

    private static final int USES_A_PURGE = 1024;

    private ChunkRows() {}

    /** @param place null from the first claim until an upload has stored the bytes */
    record Row(long users, Span.@Nullable Extent place) {
        static Row decode(Decoder in) {
            return new Row(in.varint(), in.optional(item -> (Span.Extent) Span.decode(item)));
        }

        void encode(Encoder out) {
            out.varint(users).optional(place, Span::encode);
        }
    }

    public static Optional<Slice.Stored> locate(Rows rows, BucketId bucket, Hash hash) {
        return find(rows, bucket, hash)
                .map(Row::place)
                .map(place -> new Slice.Stored(Tags.locate(rows, place.blob()), place.offset(), (int) place.length()));
    }

    /** From now on the chunk stays, whether it is stored already or will be. */
    public static void claim(Transaction rows, BucketId bucket, Use use) {
        Optional<Use> known = RowFormat.find(rows, key(bucket, use), Use::decode);
        if (known.isEmpty()) {
            Row row = find(rows, bucket, use.hash()).orElse(new Row(0, null));
            put(rows, bucket, use.hash(), new Row(row.users + 1, row.place));
        }
        int more = use.bytes() - known.map(Use::bytes).orElse(0);
        if (more > 0) {
            rows.put(key(bucket, use), RowFormat.value(use::encode));
            count(rows, bucket, more, 0);
        }
    }

    /** Only for a sector that can never be tagged again. */
    public static void release(Transaction rows, BucketId bucket, Use use) {
        Optional<Use> known = RowFormat.find(rows, key(bucket, use), Use::decode);
        if (known.isEmpty()) {
            return;
        }
        rows.remove(key(bucket, use));
        count(rows, bucket, -known.get().bytes(), 0);
        Row row = find(rows, bucket, use.hash())
                .orElseThrow(() -> new StorageException(Fault.LOST, "chunk " + use.hash() + " has a use but no row"));
        if (row.users > 1) {
            put(rows, bucket, use.hash(), new Row(row.users - 1, row.place));
        } else {
            rows.remove(key(CHUNKS, bucket, use.hash()).finish());
            vacate(rows, bucket, row);
        }
    }

    /**
     * Takes over an extent with a chunk's bytes. It is given up at once if the chunk has no use, or another place.
     *
     * @param instead a pack out of which the chunk is to move
     */
    public static void place(
            Transaction rows, BucketId bucket, Hash hash, Span.Extent extent, @Nullable BlobId instead) {
        Row row = find(rows, bucket, hash).orElse(null);
        if (row != null && extent.equals(row.place)) {
            Tags.remove(rows, extent.blob());
            return;
        }
        if (row == null || (row.place != null && !row.place.blob().equals(instead))) {
            ThinnedPacks.add(rows, bucket, extent);
            return;
        }
        vacate(rows, bucket, row);
        put(rows, bucket, hash, new Row(row.users, extent));
        count(rows, bucket, 0, extent.length());
    }

    /**
     * Looks through a bounded number of the uses in a range, of any bucket, and releases those of some sectors.
     * Returns the key at which to go on.
     */
    public static Bytes purge(Transaction rows, KeyRange range, Bytes from, List<BlobId> sectors) {
        Set<Bytes> identities = sectors.stream().map(BlobId::identity).collect(Collectors.toSet());
        List<Map.Entry<BucketId, Use>> found = new ArrayList<>();
        Bytes next;
        try (Cursor cursor = rows.scan(from, usesFrom(range.end()))) {
            for (int seen = 0; seen < USES_A_PURGE && cursor.valid(); cursor.next(), seen++) {
                Use use = Use.decode(RowFormat.readValue(cursor.value()));
                if (identities.contains(use.sector().identity())) {
                    found.add(Map.entry(IndexPoints.bucketOf(cursor.key().sliceFrom(1)), use));
                }
            }
            next = cursor.valid() ? cursor.key() : usesFrom(range.end());
        }
        found.forEach(use -> release(rows, use.getKey(), use.getValue()));
        return next;
    }

    /** The least key of the uses from a point on. */
    public static Bytes usesFrom(Bytes point) {
        return RowFormat.key(USES).raw(point).finish();
    }

    /** What a row of the chunks owns. */
    public static List<Span> contentOf(Bytes value) {
        Span place = Row.decode(RowFormat.readValue(value)).place;
        return place == null ? List.of() : List.of(place);
    }

    private static void vacate(Transaction rows, BucketId bucket, Row row) {
        if (row.place != null) {
            count(rows, bucket, 0, -row.place.length());
            ThinnedPacks.add(rows, bucket, row.place);
        }
    }

    private static void count(Transaction rows, BucketId bucket, long usedBytes, long storedBytes) {
        BucketId index = IndexPoints.indexOf(bucket);
        Usage.of(rows, index).plus(usedBytes, storedBytes).put(rows, index);
    }

    private static Optional<Row> find(Rows rows, BucketId bucket, Hash hash) {
        return RowFormat.find(rows, key(CHUNKS, bucket, hash).finish(), Row::decode);
    }

    private static void put(Transaction rows, BucketId bucket, Hash hash, Row row) {
        rows.put(key(CHUNKS, bucket, hash).finish(), RowFormat.value(row::encode));
    }

    static Bytes key(BucketId bucket, Use use) {
        return key(USES, bucket, use.hash()).raw(use.sector().identity()).finish();
    }

    static Encoder key(char table, BucketId bucket, Hash hash) {
        return RowFormat.key(table).raw(IndexPoints.of(bucket, hash)).u8(0).raw(hash.bytes());
    }
}
