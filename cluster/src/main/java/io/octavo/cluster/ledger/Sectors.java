package io.octavo.cluster.ledger;

import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Rows;
import java.util.List;

/**
 * The blobs that hold the block maps of deduplicated objects. They are tagged, lent and held as any other. But one that
 * has lost its last tag is first <em>spent</em>: it can never be tagged again, and stays on the disks until its chunks
 * have been released.
 */
public final class Sectors {
    public static final char SPENT = 'S';

    /** The upper half of a reservation's cookies is for sectors. */
    public static final int FIRST_COOKIE = 1 << 23;

    private Sectors() {}

    public static boolean isSector(BlobId dataBlob) {
        return dataBlob.cookie() >= FIRST_COOKIE;
    }

    public static boolean isSpent(Rows rows, BlobId blob) {
        return isSector(blob) && rows.get(key(blob)) != null;
    }

    static void spend(Transaction change, BlobRef sector) {
        change.put(key(sector.id()), RowFormat.value(sector::encode));
    }

    /** From an id on, and up to but not including another. */
    public static List<BlobRef> spent(Rows rows, BlobId from, BlobId to, int limit) {
        return RowFormat.take(rows.scan(key(from), key(to)), limit, BlobRef::decode);
    }

    /** For a spent sector whose chunks have been released. */
    public static void bury(Transaction change, BlobRef sector) {
        change.remove(key(sector.id()));
        Tags.bury(change, sector);
    }

    private static Bytes key(BlobId sector) {
        return RowFormat.key(SPENT).raw(sector.identity()).finish();
    }
}
