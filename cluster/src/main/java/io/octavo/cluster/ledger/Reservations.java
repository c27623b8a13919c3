package io.octavo.cluster.ledger;

import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.table.Rows;
import java.util.List;

/**
 * The open reservations. Each owns one step of a tablet's data channel, and holds the channel's barrier below it. One
 * that has lost its row, by a commit or by lapsing, never gets it back.
 */
public final class Reservations {
    public static final char TABLE = 'e';

    private Reservations() {}

    public static void open(Transaction change, Position position) {
        change.put(key(change.tablet(), position), RowFormat.value(position::encode));
    }

    /** Returns whether it was still open. */
    public static boolean end(Transaction change, Position position) {
        boolean wasOpen = isOpen(change, position);
        if (wasOpen) {
            change.remove(key(change.tablet(), position));
        }
        return wasOpen;
    }

    public static List<Position> between(Rows rows, TabletId tablet, Position from, Position to, int limit) {
        return RowFormat.take(rows.scan(key(tablet, from), key(tablet, to)), limit, Position::decode);
    }

    /** Whether the reservation under which a blob was written is open, in the rows of the blob's owner. */
    public static boolean covers(Rows rows, BlobId blob) {
        return rows.get(key(blob.tablet(), blob.position())) != null;
    }

    static boolean isOpen(Transaction change, Position position) {
        return change.get(key(change.tablet(), position)) != null;
    }

    private static Bytes key(TabletId tablet, Position position) {
        Encoder key = RowFormat.key(TABLE, tablet);
        position.encode(key);
        return key.finish();
    }
}
