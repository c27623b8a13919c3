package io.octavo.cluster.keyed;

import io.octavo.cluster.content.ContentChange;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.model.Upload;
import io.octavo.cluster.model.UploadPart;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.span.Span;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.table.Cursor;
import io.octavo.storage.table.Rows;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The rows of multipart uploads and of their parts. */
final class UploadRows {
    static final KeyedTable UPLOADS = new KeyedTable('u');

    static final KeyedTable PARTS = new KeyedTable('v');

    private UploadRows() {}

    /** An upload part and the content that it owns. */
    record PartRow(UploadPart part, List<Span> content) {
        static PartRow decode(Decoder in) {
            return new PartRow(UploadPart.decode(in), in.list(Span::decode));
        }

        void encode(Encoder out) {
            part.encode(out);
            out.list(content, Span::encode);
        }
    }

    static Bytes uploadKey(ObjectName name, String uploadId) {
        return UPLOADS.row(name).raw(Bytes.utf8(uploadId)).finish();
    }

    /** Refuses if the upload has ended. */
    static Upload get(Rows rows, ObjectName name, String uploadId) {
        return RowFormat.find(rows, uploadKey(name, uploadId), Upload::decode)
                .orElseThrow(() -> new RefusedException(Refusal.NO_SUCH_UPLOAD));
    }

    static Optional<Upload> any(Rows rows, KeyRange range) {
        return RowFormat.take(rows.scan(UPLOADS.at(range.start()), UPLOADS.at(range.end())), 1, Upload::decode).stream()
                .findFirst();
    }

    static Optional<PartRow> findPart(Rows rows, ObjectName name, String uploadId, int number) {
        return RowFormat.find(rows, partKey(name, uploadId, number), PartRow::decode);
    }

    static void putPart(Transaction rows, ObjectName name, String uploadId, PartRow row) {
        rows.put(partKey(name, uploadId, row.part.number()), RowFormat.value(row::encode));
    }

    static List<PartRow> parts(Rows rows, ObjectName name, String uploadId, int after, int limit) {
        Cursor following = rows.scan(partKey(name, uploadId, after).successor(), partKey(name, uploadId, -1));
        return RowFormat.take(following, limit, PartRow::decode);
    }

    /**
     * Removes an upload and its parts, and discards the content of those that no object has taken.
     *
     * @return the size of all its parts, which the caller takes out of the bucket's usage
     */
    static long end(ContentChange change, ObjectName name, String uploadId, Set<Integer> taken) {
        long bytes = 0;
        for (PartRow row : parts(change.rows(), name, uploadId, 0, Integer.MAX_VALUE)) {
            bytes += row.part.size();
            if (!taken.contains(row.part.number())) {
                change.discard(row.content);
            }
            change.rows().remove(partKey(name, uploadId, row.part.number()));
        }
        change.rows().remove(uploadKey(name, uploadId));
        return bytes;
    }

    private static Bytes partKey(ObjectName name, String uploadId, int number) {
        return PARTS.row(name).string(uploadId).u32(number).finish();
    }
}
