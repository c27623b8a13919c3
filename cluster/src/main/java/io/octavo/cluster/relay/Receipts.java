package io.octavo.cluster.relay;

import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.cluster.wire.Format;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.table.Cursor;
import io.octavo.storage.table.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What became of the recent attempts of each node: the answer of one that was made, or the note that it is void. A mark
 * for each node says how far its receipts have been removed, and nothing below that is made or vouched for.
 */
final class Receipts {
    private static final char TABLE = 'r';

    /** The mark moves in strides, so that most changes write one row only. */
    private static final int STRIDE = 64;

    private static final int REMOVALS_MAX = 512;
    private static final Format<Optional<Bytes>> ANSWER = Format.BYTES.optional();

    private Receipts() {}

    /** Throws unless the attempt may be made. */
    static void admit(Transaction rows, RequestId id) {
        Bytes mark = requireAboveMark(rows, id);
        if (rows.get(key(id, id.number())) != null) {
            throw givenUp();
        }
        if (mark.compareTo(key(id, Math.max(0, id.oldestOpen() - STRIDE))) < 0) {
            removeBetween(rows, id.node(), mark, key(id, id.oldestOpen()));
        }
    }

    static void issue(Transaction rows, RequestId id, Optional<Bytes> answer) {
        rows.put(key(id, id.number()), RowFormat.value(out -> ANSWER.write(answer, out)));
    }

    /** The answer of an attempt that was made. One that was not, now never will be. */
    static Optional<Bytes> settle(Transaction rows, RequestId id) {
        requireAboveMark(rows, id);
        Optional<Optional<Bytes>> known = RowFormat.find(rows, key(id, id.number()), ANSWER::read);
        if (known.isEmpty()) {
            issue(rows, id, Optional.empty());
        }
        return known.flatMap(answer -> answer);
    }

    private static Bytes requireAboveMark(Rows rows, RequestId id) {
        Bytes mark = RowFormat.find(rows, markKey(id.node()), Decoder::bytes).orElseGet(() -> key(id.node(), 0, 0));
        if (key(id, id.number()).compareTo(mark) < 0) {
            throw givenUp();
        }
        return mark;
    }

    private static void removeBetween(Transaction rows, NodeId node, Bytes from, Bytes to) {
        List<Bytes> old = new ArrayList<>();
        Bytes mark;
        try (Cursor cursor = rows.scan(from, to)) {
            for (; cursor.valid() && old.size() < REMOVALS_MAX; cursor.next()) {
                old.add(cursor.key());
            }
            mark = cursor.valid() ? cursor.key() : to;
        }
        old.forEach(rows::remove);
        rows.put(markKey(node), RowFormat.value(out -> out.bytes(mark)));
    }

    private static Bytes markKey(NodeId node) {
        return RowFormat.key(TABLE).u32(node.value()).finish();
    }

    private static Bytes key(RequestId id, long number) {
        return key(id.node(), id.start(), number);
    }

    private static Bytes key(NodeId node, long start, long number) {
        return RowFormat.key(TABLE).u32(node.value()).u64(start).u64(number).finish();
    }

    private static StorageException givenUp() {
        return new StorageException(Fault.UNAVAILABLE, "the sender has given this request up");
    }
}
