package io.octavo.cluster.content;

import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.table.Rows;
import java.util.List;
import java.util.Optional;

/**
 * The live table: every data blob that something durable refers to, in id order, with its group and its number of tags.
 * A blob that loses its last tag moves to the dead table, and can never be tagged again.
 */
final class Tags {
    private static final char LIVE = 't';
    private static final char DEAD = 'd';

    private Tags() {}

    /** The group is kept here alone, so that moving a blob to another group changes one row. */
    static BlobRef locate(Rows rows, BlobId blob) {
        return live(rows, blob).orElseThrow(() -> untagged(blob)).blob;
    }

    static boolean isLive(Rows rows, BlobId blob) {
        return rows.get(key(LIVE, blob)) != null;
    }

    static void add(Transaction change, BlobRef blob) {
        Row row = live(change, blob.id()).orElse(new Row(blob, 0));
        change.put(key(LIVE, blob.id()), RowFormat.value(new Row(row.blob, row.tags + 1)::encode));
    }

    static void remove(Transaction change, BlobId blob) {
        Row row = live(change, blob).orElseThrow(() -> untagged(blob));
        if (row.tags > 1) {
            change.put(key(LIVE, blob), RowFormat.value(new Row(row.blob, row.tags - 1)::encode));
        } else {
            change.remove(key(LIVE, blob));
            Losses.remove(change, blob);
            bury(change, row.blob);
        }
    }

    static void bury(Transaction change, BlobRef blob) {
        change.put(key(DEAD, blob.id()), RowFormat.value(blob::encode));
    }

    static List<BlobRef> live(Rows rows, BlobId from, BlobId to, int limit) {
        return RowFormat.take(rows.scan(key(LIVE, from), key(LIVE, to)), limit, BlobRef::decode);
    }

    static long countDead(Rows rows) {
        return RowFormat.count(rows, DEAD);
    }

    static List<BlobRef> dead(Rows rows, int limit) {
        return RowFormat.take(rows.scan(RowFormat.key(DEAD).finish()), limit, BlobRef::decode);
    }

    /** For a dead blob that the disks have dropped. */
    static void forget(Transaction change, BlobId blob) {
        change.remove(key(DEAD, blob));
    }

    private static Optional<Row> live(Rows rows, BlobId blob) {
        return RowFormat.find(rows, key(LIVE, blob), in -> new Row(BlobRef.decode(in), in.varint()));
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
