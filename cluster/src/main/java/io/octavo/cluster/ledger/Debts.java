package io.octavo.cluster.ledger;

import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Cursor;
import io.octavo.storage.table.Rows;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The borrowed blobs that a tablet has stopped using, in order of age, until their owners have taken them back. */
public final class Debts {
    private static final char TABLE = 'y';

    private Debts() {}

    /** A blob may have several rows, so that removing one never forgets a later debt. */
    public record Debt(Bytes key, BlobId blob) {}

    public static void add(Transaction change, BlobId blob) {
        change.put(change.nextSerial().encode(RowFormat.key(TABLE)).finish(), RowFormat.value(blob::encode));
    }

    /** The first debts, or those after one. */
    public static List<Debt> list(Rows rows, @Nullable Debt after, int limit) {
        Bytes first = RowFormat.key(TABLE).finish();
        List<Debt> debts = new ArrayList<>();
        try (Cursor cursor = rows.scan(after == null ? first : after.key.successor(), first.prefixEnd())) {
            for (; debts.size() < limit && cursor.valid(); cursor.next()) {
                debts.add(new Debt(cursor.key(), BlobId.decode(RowFormat.readValue(cursor.value()))));
            }
        }
        return debts;
    }
}
