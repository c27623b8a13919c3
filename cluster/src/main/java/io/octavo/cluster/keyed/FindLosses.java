package io.octavo.cluster.keyed;

import io.octavo.cluster.content.ContentRead;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.range.Addressed;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.span.Slice;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.table.Cursor;
import io.octavo.storage.table.Rows;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Looks through a bounded number of a bucket's versions, or of its upload parts, for bytes in lost blobs. Nothing leads
 * from a blob to its objects, since this is the only question that would need it.
 *
 * @param ownersWithLosses only the owner of a blob notes its loss, so all that is borrowed from these is suspect
 * @param from where the last page ended; null at the start
 */
public record FindLosses(
        BucketId bucket,
        boolean uploadParts,
        List<TabletId> ownersWithLosses,
        @Nullable Bytes from) implements Request.Query<FindLosses.Page>, Addressed.ToPoint {
    private static final int ROWS_A_PAGE = 1000;

    /** A version, or with none an upload part, and those of its bytes that may be lost. */
    public record Suspect(String key, @Nullable VersionId version, boolean latest, List<Slice.Stored> slices) {}

    /** With no {@code next}, the last page. */
    public record Page(List<Suspect> suspects, @Nullable Bytes next) {}

    @Override
    public Bytes point() {
        return from == null ? Points.first(bucket) : KeyedRows.pointOf(from);
    }

    @Override
    public Page answer(ContentRead read) {
        KeyedTable table = uploadParts ? UploadRows.PARTS : ObjectRows.HISTORY;
        Rows rows = uploadParts ? read.rows() : new AllVersions(read.rows());
        Bytes first = table.prefix(bucket, "");
        Bytes end = table.endHere(read.rows(), first);
        List<Suspect> suspects = new ArrayList<>();
        try (Cursor cursor = rows.scan(from == null ? first : from, end)) {
            for (int seen = 0; cursor.valid() && seen < ROWS_A_PAGE; cursor.next(), seen++) {
                Suspect suspect = inspect(read, table.objectKey(cursor.key()), RowFormat.readValue(cursor.value()));
                if (!suspect.slices.isEmpty()) {
                    suspects.add(suspect);
                }
            }
            return new Page(suspects, cursor.valid() ? cursor.key() : end.equals(first.prefixEnd()) ? null : end);
        }
    }

    private Suspect inspect(ContentRead read, String key, Decoder value) {
        if (uploadParts) {
            return new Suspect(
                    key,
                    null,
                    false,
                    read.slicesThatMayBeLost(UploadRows.PartRow.decode(value).content(), ownersWithLosses));
        }
        ObjectRows.Row row = ObjectRows.Row.decode(value);
        return new Suspect(
                key,
                row.version().id(),
                row.isCurrentObject(),
                read.slicesThatMayBeLost(row.content(), ownersWithLosses));
    }
}
