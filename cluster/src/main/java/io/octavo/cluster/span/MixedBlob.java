package io.octavo.cluster.span;

import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.table.Cursor;
import io.octavo.storage.table.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A blob that holds the pieces of many small objects: the bytes of some address ranges, back to back and in order. Its
 * row is keyed by the end of the last range, so one seek finds the blob of any address. The row is the blob's one tag.
 */
public record MixedBlob(TabletId origin, BlobId blob, List<AddressRange> ranges) {
    public static final int BYTES_MAX = 4 << 20;

    private static final char TABLE = 'm';

    /** The first mixed blob that ends after an address. */
    public static Optional<MixedBlob> find(Rows rows, TabletId origin, long address) {
        Cursor following = rows.scan(key(origin, address + 1), key(origin, Long.MAX_VALUE));
        return RowFormat.take(following, 1, in -> decode(origin, in)).stream().findFirst();
    }

    public static Optional<MixedBlob> endingAt(Rows rows, TabletId origin, long end) {
        return RowFormat.findHot(rows, key(origin, end), in -> decode(origin, in));
    }

    public static Optional<TabletId> nextOrigin(Rows rows, TabletId after) {
        return RowFormat.nextTablet(rows, TABLE, after);
    }

    public long start() {
        return ranges.getFirst().start();
    }

    public long end() {
        return ranges.getLast().end();
    }

    /** Where in the blob the bytes of an address range start. */
    public int offsetOf(AddressRange wanted) {
        int offset = 0;
        for (AddressRange range : ranges) {
            if (range.start() <= wanted.start() && wanted.end() <= range.end()) {
                return offset + (int) (wanted.start() - range.start());
            }
            offset += range.length();
        }
        throw new StorageException(Fault.LOST, "mixed blob " + blob + " does not hold " + wanted);
    }

    public void put(Transaction change) {
        change.put(key(origin, end()), RowFormat.value(this::encode));
    }

    public void remove(Transaction change) {
        change.remove(key(origin, end()));
    }

    private static MixedBlob decode(TabletId origin, Decoder in) {
        BlobId blob = BlobId.decode(in);
        List<AddressRange> ranges = new ArrayList<>();
        long end = 0;
        for (int left = in.count(); left > 0; left--) {
            long start = end + in.varint();
            end = start + in.count();
            ranges.add(new AddressRange(start, end));
        }
        return new MixedBlob(origin, blob, ranges);
    }

    private void encode(Encoder out) {
        blob.encode(out);
        out.varint(ranges.size());
        long end = 0;
        for (AddressRange range : ranges) {
            out.varint(range.start() - end).varint(range.length());
            end = range.end();
        }
    }

    private static Bytes key(TabletId origin, long end) {
        return RowFormat.key(TABLE, origin).u64(end).finish();
    }
}
