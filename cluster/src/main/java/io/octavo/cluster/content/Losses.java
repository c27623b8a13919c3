package io.octavo.cluster.content;

import io.octavo.cluster.tablet.Transaction;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Rows;
import java.util.Set;

/** The live blobs that could not be decoded when they were last looked at. A row goes when its blob dies or is repaired. */
final class Losses {
    private static final char TABLE = 'b';

    private Losses() {}

    /** Returns whether this is news. */
    static boolean add(Transaction change, BlobId blob) {
        boolean isNews = !has(change, blob);
        if (isNews) {
            change.put(key(blob), RowFormat.value(blob::encode));
        }
        return isNews;
    }

    /** Returns whether there was a row. */
    static boolean remove(Transaction change, BlobId blob) {
        boolean had = has(change, blob);
        if (had) {
            change.remove(key(blob));
        }
        return had;
    }

    static boolean has(Rows rows, BlobId blob) {
        return rows.get(key(blob)) != null;
    }

    static Set<BlobId> between(Rows rows, BlobId from, BlobId to) {
        return Set.copyOf(RowFormat.take(rows.scan(key(from), key(to)), Integer.MAX_VALUE, BlobId::decode));
    }

    static long count(Rows rows) {
        return RowFormat.count(rows, TABLE);
    }

    private static Bytes key(BlobId blob) {
        return RowFormat.key(TABLE).raw(blob.identity()).finish();
    }
}
