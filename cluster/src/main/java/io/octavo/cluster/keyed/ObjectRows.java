package io.octavo.cluster.keyed;

import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.UploadPart;
import io.octavo.cluster.model.Version;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.span.Span;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.cluster.usage.Usage;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.table.Rows;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The rows of versions. A key's current object has a table to itself, so that reading and listing objects never step
 * over history. Noncurrent versions and delete markers are in another, newest first.
 */
final class ObjectRows {
    static final KeyedTable OBJECTS = new KeyedTable('o');
    static final KeyedTable HISTORY = new KeyedTable('w');
    /** The stamp of a key's null version, while that is in the history. */
    static final KeyedTable NULL_VERSIONS = new KeyedTable('n');

    static final KeyedTable PART_LISTS = new KeyedTable('l');

    private ObjectRows() {}

    /**
     * A version and the content that it owns.
     *
     * @param superseded when it became noncurrent; null for a key's latest version
     */
    record Row(@Nullable Instant superseded, ObjectInfo info, List<Span> content) {
        static Row decode(Decoder in) {
            return new Row(decodeSuperseded(in), ObjectInfo.decode(in), in.list(Span::decode));
        }

        static ObjectSummary decodeSummary(String key, Decoder in) {
            return ObjectSummary.decode(key, decodeSuperseded(in) == null, in);
        }

        /** Reads no further than it has to: a version starts with its stamp. */
        static long decodeStamp(Decoder in) {
            decodeSuperseded(in);
            return in.varint();
        }

        private static @Nullable Instant decodeSuperseded(Decoder in) {
            return in.flag() ? Instant.ofEpochMilli(in.varint()) : null;
        }

        void encode(Encoder out) {
            info.encode(out.optional(superseded, (time, item) -> item.varint(time.toEpochMilli())));
            out.list(content, Span::encode);
        }

        Version version() {
            return info.version();
        }

        boolean isCurrentObject() {
            return superseded == null && !version().deleteMarker();
        }
    }

    /** A version by its id, or else the latest. Either may be a delete marker. */
    static Optional<Row> find(Rows rows, ObjectName name, @Nullable VersionId id) {
        Optional<Row> current = current(rows, name);
        if (id == null) {
            return current.isPresent() || !Usage.of(rows, name.bucket()).rules().hasHistory()
                    ? current
                    : newestOfHistory(rows, name);
        }
        return current.filter(row -> row.version().id().equals(id)).or(() -> findInHistory(rows, name, id));
    }

    static Optional<Row> current(Rows rows, ObjectName name) {
        return RowFormat.find(rows, OBJECTS.row(name).finish(), Row::decode);
    }

    static Optional<Row> newestOfHistory(Rows rows, ObjectName name) {
        return history(rows, name, 1).stream().findFirst();
    }

    /** The newest rows of a key's history. */
    static List<Row> history(Rows rows, ObjectName name, int limit) {
        return RowFormat.take(rows.scan(HISTORY.row(name).finish()), limit, Row::decode);
    }

    static Bytes historyKey(ObjectName name, long stamp) {
        return HISTORY.row(name).u64(~stamp).finish();
    }

    static void write(Transaction rows, ObjectName name, Row row) {
        rows.put(rowKey(name, row), RowFormat.value(row::encode));
        if (!row.isCurrentObject() && !row.version().named()) {
            rows.put(
                    NULL_VERSIONS.row(name).finish(),
                    RowFormat.value(out -> out.varint(row.version().stamp())));
        }
    }

    /** Takes a row out of its table. Its content and its list of parts stay. */
    static void erase(Transaction rows, ObjectName name, Row row) {
        rows.remove(rowKey(name, row));
        if (!row.isCurrentObject() && !row.version().named()) {
            rows.remove(NULL_VERSIONS.row(name).finish());
        }
    }

    static List<UploadPart> parts(Rows rows, ObjectName name, ObjectInfo object) {
        String uploadId = object.uploadId();
        return uploadId == null ? List.of() : joined(rows, name, uploadId).parts();
    }

    static JoinedUpload joined(Rows rows, ObjectName name, String uploadId) {
        return RowFormat.find(rows, partListKey(name, uploadId), JoinedUpload::decode)
                .orElse(JoinedUpload.NONE);
    }

    static Bytes partListKey(ObjectName name, String uploadId) {
        return PART_LISTS.row(name).raw(Bytes.utf8(uploadId)).finish();
    }

    private static Optional<Row> findInHistory(Rows rows, ObjectName name, VersionId id) {
        Optional<Long> stamp = id.equals(VersionId.NULL)
                ? RowFormat.find(rows, NULL_VERSIONS.row(name).finish(), Decoder::varint)
                : Optional.of(id.stamp());
        return stamp.flatMap(found -> RowFormat.find(rows, historyKey(name, found), Row::decode))
                .filter(row -> row.version().id().equals(id));
    }

    private static Bytes rowKey(ObjectName name, Row row) {
        return row.isCurrentObject()
                ? OBJECTS.row(name).finish()
                : historyKey(name, row.version().stamp());
    }
}
