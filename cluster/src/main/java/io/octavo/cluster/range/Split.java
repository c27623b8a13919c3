package io.octavo.cluster.range;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.bytes.FormatException;
import io.octavo.storage.table.Mutation;
import io.octavo.storage.table.Rows;
import java.util.List;
import java.util.Optional;

/**
 * A split that a tablet is not yet through, as parent or as child. It takes part in one at a time.
 *
 * @param other the child of a parent, or the parent of a child
 * @param moved the child's range
 * @param first for a parent that has tallied: the rows that the child sets on top of a checkpoint
 */
public record Split(Stage stage, TabletId other, KeyRange moved, List<Mutation> first) {
    private static final Bytes ROW = RowFormat.key('s').finish();

    /** How far it has come. The order is part of the format. */
    public enum Stage {
        /** The parent has given up the range, but its usage still counts what lies there. */
        TALLYING,
        /** The parent keeps all that the child may need. */
        BEQUEATHED,
        /** The child has all the parent's rows, and no loans for their blobs. */
        INHERITED,
        /** The child has its loans, and the parent drops the child's rows. */
        PRUNING
    }

    public static Optional<Split> of(Rows rows) {
        return RowFormat.find(rows, ROW, Split::decode);
    }

    public static void end(Transaction change) {
        change.remove(ROW);
    }

    /** Whether a child may depend on this tablet's tags, so that none may be removed. */
    public boolean pinsTags() {
        return stage == Stage.TALLYING || stage == Stage.BEQUEATHED;
    }

    public boolean is(Stage wanted, TabletId with) {
        return stage == wanted && other.equals(with);
    }

    public Mutation row() {
        return new Mutation(ROW, RowFormat.value(this::encode));
    }

    private static Split decode(Decoder in) {
        int stage = in.u8();
        if (stage >= Stage.values().length) {
            throw new FormatException("unknown stage of a split " + stage);
        }
        return new Split(
                Stage.values()[stage],
                new TabletId(in.varint()),
                KeyRange.decode(in),
                in.list(item -> new Mutation(item.bytes(), item.bytes())));
    }

    private void encode(Encoder out) {
        moved.encode(out.u8(List.of(Stage.values()).indexOf(stage)).varint(other.value()));
        out.list(first, (row, item) -> item.bytes(row.key()).bytes(requireNonNull(row.value())));
    }
}
