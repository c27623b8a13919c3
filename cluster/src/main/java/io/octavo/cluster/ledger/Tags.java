package io.octavo.cluster.ledger;

import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.table.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The live table: every data blob that something durable refers to, in id order, with its group and its number of tags.
 * A tablet's own blob that has neither a tag nor an open reservation is dead, and can never be tagged again. A borrowed
 * blob that loses its last tag becomes a debt.
 */
public final class Tags {
    public static final char LIVE = 't';
    public static final char DEAD = 'd';

    private Tags() {}

    /** The group is kept here alone, so that moving a blob to another group changes one row. */
    public static BlobRef locate(Rows rows, BlobId blob) {
        return live(rows, blob).orElseThrow(() -> untagged(blob)).blob;
    }

    public static boolean isLive(Rows rows, BlobId blob) {
        return rows.get(key(LIVE, blob)) != null;
    }

    public static long count(Rows rows, BlobId blob) {
        return live(rows, blob).map(Row::tags).orElse(0L);
    }

    /** Throws for a blob that is dead. */
    public static void addOwn(Transaction change, BlobRef blob) {
        BlobId id = blob.id();
        if (!id.tablet().equals(change.tablet())
                || !(isLive(change, id) || Reservations.isOpen(change, id.position()))) {
            throw new StorageException(
                    Fault.UNAVAILABLE,
                    "blob " + id + " has been reclaimed: its upload has lapsed, or its object has gone");
        }
        add(change, blob);
    }

    /** For a borrowed blob, the caller sees to it that the loan stands. */
    public static void add(Transaction change, BlobRef blob) {
        Row row = live(change, blob.id()).orElse(new Row(blob, 0));
        change.put(key(LIVE, blob.id()), RowFormat.value(new Row(row.blob, row.tags + 1)::encode));
    }

    public static void remove(Transaction change, BlobId blob) {
        Row row = live(change, blob).orElseThrow(() -> untagged(blob));
        if (row.tags > 1) {
            change.put(key(LIVE, blob), RowFormat.value(new Row(row.blob, row.tags - 1)::encode));
        } else {
            change.remove(key(LIVE, blob));
            Losses.remove(change, blob);
            if (!blob.tablet().equals(change.tablet())) {
                Debts.add(change, blob);
            } else if (!Reservations.isOpen(change, blob.position())) {
                if (Sectors.isSector(blob)) {
                    Sectors.spend(change, row.blob);
                } else {
                    bury(change, row.blob);
                }
            }
        }
    }

    public static void bury(Transaction change, BlobRef blob) {
        change.put(key(DEAD, blob.id()), RowFormat.value(blob::encode));
    }

    public static List<BlobRef> live(Rows rows, BlobId from, BlobId to, int limit) {
        return RowFormat.take(rows.scan(key(LIVE, from), key(LIVE, to)), limit, BlobRef::decode);
    }

    /** The live blobs of all other tablets, younger ones too, from one of them on. */
    public static List<BlobRef> borrowed(Rows rows, TabletId borrower, BlobId from, int limit) {
        Bytes own = RowFormat.key(LIVE, borrower).finish();
        Bytes first = key(LIVE, from);
        List<BlobRef> blobs = new ArrayList<>();
        if (first.compareTo(own) < 0) {
            blobs.addAll(RowFormat.take(rows.scan(first, own), limit, BlobRef::decode));
            first = own.prefixEnd();
        }
        Bytes end = RowFormat.key(LIVE).finish().prefixEnd();
        blobs.addAll(RowFormat.take(rows.scan(first, end), limit - blobs.size(), BlobRef::decode));
        return blobs;
    }

    public static long countDead(Rows rows, TabletId owner) {
        return RowFormat.count(rows, RowFormat.key(DEAD, owner).finish());
    }

    public static List<BlobRef> dead(Rows rows, TabletId owner, int limit) {
        return RowFormat.take(rows.scan(RowFormat.key(DEAD, owner).finish()), limit, BlobRef::decode);
    }

    /** For a dead blob that the disks have dropped. */
    public static void forget(Transaction change, BlobId blob) {
        change.remove(key(DEAD, blob));
    }

    private static Optional<Row> live(Rows rows, BlobId blob) {
        return RowFormat.findHot(rows, key(LIVE, blob), in -> new Row(BlobRef.decode(in), in.varint()));
    }

    private static Bytes key(char table, BlobId blob) {
        return RowFormat.key(table).raw(blob.identity()).finish();
    }

    private static StorageException untagged(BlobId blob) {
        return new StorageException(Fault.LOST, "blob " + blob + " is referred to but has no tag");
    }

    private record Row(BlobRef blob, long tags) {
        void encode(Encoder out) {
            blob.encode(out);
            out.varint(tags);
        }
    }
}
