package io.octavo.cluster.ledger;

import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Rows;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A tablet's own live blobs that could not be decoded when they were last looked at. A row goes when its blob dies or is repaired. */
public final class Losses {
    public static final char TABLE = 'b';

    private Losses() {}

    /** Returns whether this is news. */
    public static boolean add(Transaction change, BlobId blob) {
        boolean isNews = !has(change, blob);
        if (isNews) {
            change.put(key(blob), RowFormat.value(blob::encode));
        }
        return isNews;
    }

    /** Returns whether there was a row. */
    public static boolean remove(Transaction change, BlobId blob) {
        boolean had = has(change, blob);
        if (had) {
            change.remove(key(blob));
        }
        return had;
    }

    public static boolean has(Rows rows, BlobId blob) {
        return rows.get(key(blob)) != null;
    }

    public static Set<BlobId> between(Rows rows, BlobId from, BlobId to) {
        return Set.copyOf(RowFormat.take(rows.scan(key(from), key(to)), Integer.MAX_VALUE, BlobId::decode));
    }

    /** The owner's first, or those after one. */
    public static List<BlobId> list(Rows rows, TabletId owner, @Nullable BlobId after, int limit) {
        Bytes first = RowFormat.key(TABLE, owner).finish();
        return RowFormat.take(
                rows.scan(after == null ? first : key(after).successor(), first.prefixEnd()), limit, BlobId::decode);
    }

    public static long count(Rows rows, TabletId owner) {
        return RowFormat.count(rows, RowFormat.key(TABLE, owner).finish());
    }

    private static Bytes key(BlobId blob) {
        return RowFormat.key(TABLE).raw(blob.identity()).finish();
    }
}
