package io.octavo.cluster.keyed;

import io.octavo.cluster.content.ContentChange;
import io.octavo.cluster.content.ContentRead;
import io.octavo.cluster.keyed.ObjectRows.Row;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.range.Addressed;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.Serial;
import io.octavo.cluster.usage.Usage;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.table.Cursor;
import io.octavo.storage.table.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The walk over the versions that a bucket had before it was verified. Its place is kept at the bucket's first point. */
public final class BackfillRequests {
    static final KeyedTable TABLE = new KeyedTable('f');

    private static final int BACKFILLS_MAX = 100;
    private static final int ROWS_A_PAGE = 256;

    private BackfillRequests() {}

    /**
     * A walk that has not ended.
     *
     * @param from where the last page ended; null at the start
     */
    public record Backfill(
            BucketId bucket, Serial id, @Nullable Bytes from) {
        public static Backfill decode(Decoder in) {
            return new Backfill(new BucketId(in.varint()), Serial.decode(in), in.optional(Decoder::bytes));
        }

        public void encode(Encoder out) {
            id.encode(out.varint(bucket.value())).optional(from, (key, item) -> item.bytes(key));
        }
    }

    static List<Backfill> list(Rows rows, KeyRange range) {
        return RowFormat.take(
                rows.scan(TABLE.at(range.start()), TABLE.at(range.end())), BACKFILLS_MAX, Backfill::decode);
    }

    private static Bytes rowKey(BucketId bucket) {
        return TABLE.row(new ObjectName(bucket, "")).finish();
    }

    /** Starts a walk, in the place of any that is under way. */
    public record Begin(BucketId bucket) implements Request.Change<Request.Done>, Addressed.ToBucket {
        @Override
        public Done apply(ContentChange change) {
            Backfill backfill = new Backfill(bucket, change.rows().nextSerial(), null);
            change.rows().put(rowKey(bucket), RowFormat.value(backfill::encode));
            return Done.DONE;
        }
    }

    /** With no {@code next}, the last page. */
    public record Page(
            List<TreeRequests.Enqueue> wanted, @Nullable Bytes next) {}

    /** Looks through a bounded number of versions for those that have no tree, or one in a lost blob. */
    public record Find(Backfill backfill) implements Request.Query<Page>, Addressed.ToPoint {
        @Override
        public Bytes point() {
            return backfill.from == null ? Points.first(backfill.bucket) : KeyedRows.pointOf(backfill.from);
        }

        @Override
        public Page answer(ContentRead read) {
            if (!Usage.of(read.rows(), backfill.bucket).rules().verified()) {
                return new Page(List.of(), null);
            }
            Bytes first = ObjectRows.HISTORY.prefix(backfill.bucket, "");
            Bytes end = ObjectRows.HISTORY.endHere(read.rows(), first);
            List<TreeRequests.Enqueue> wanted = new ArrayList<>();
            try (Cursor cursor =
                    new AllVersions(read.rows()).scan(backfill.from == null ? first : backfill.from, end)) {
                for (int seen = 0; cursor.valid() && seen < ROWS_A_PAGE; cursor.next(), seen++) {
                    ObjectName name = new ObjectName(backfill.bucket, ObjectRows.HISTORY.objectKey(cursor.key()));
                    ObjectInfo info =
                            Row.decode(RowFormat.readValue(cursor.value())).info();
                    if (lacksTree(read, name, info)) {
                        wanted.add(new TreeRequests.Enqueue(name, info.version().id(), info.verity()));
                    }
                }
                return new Page(wanted, cursor.valid() ? cursor.key() : end.equals(first.prefixEnd()) ? null : end);
            }
        }

        private static boolean lacksTree(ContentRead read, ObjectName name, ObjectInfo version) {
            return version.verity() == null
                    ? TreeRows.canHave(version)
                    : !read.slicesThatMayBeLost(TreeRows.treeOf(read.rows(), name, version), List.of())
                            .isEmpty();
        }
    }

    /** Moves a walk on, or with null ends it, unless another has taken its place. */
    public record Advance(Backfill seen, @Nullable Bytes next)
            implements Request.Change<Request.Done>, Addressed.ToBucket {
        @Override
        public BucketId bucket() {
            return seen.bucket;
        }

        @Override
        public Done apply(ContentChange change) {
            Bytes key = rowKey(seen.bucket);
            if (RowFormat.find(change.rows(), key, Backfill::decode).equals(Optional.of(seen))) {
                if (next == null) {
                    change.rows().remove(key);
                } else {
                    change.rows().put(key, RowFormat.value(new Backfill(seen.bucket, seen.id, next)::encode));
                }
            }
            return Done.DONE;
        }
    }
}
