package io.octavo.cluster.request;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.content.ContentChange;
import io.octavo.cluster.content.RowFormat;
import io.octavo.cluster.content.Span;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.model.UploadPart;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.table.Rows;
import java.util.List;
import java.util.Optional;

/** The rows of objects, and the one place where a key changes hands. */
final class ObjectRows {
    static final KeyedTable OBJECTS = new KeyedTable('o');

    private static final KeyedTable PART_LISTS = new KeyedTable('l');

    private ObjectRows() {}

    /** An object and the content that it owns. */
    record Row(ObjectInfo info, List<Span> content) {
        void encode(Encoder out) {
            info.encode(out);
            out.list(content, Span::encode);
        }
    }

    static Optional<Row> find(Rows rows, ObjectName name) {
        return RowFormat.find(
                rows, OBJECTS.row(name).finish(), in -> new Row(ObjectInfo.decode(in), in.list(Span::decode)));
    }

    /** What a write would replace. Refuses if the bucket has been deleted or the condition does not hold. */
    static Optional<Row> findForWrite(Rows rows, ObjectName name, Condition condition) {
        Usage.ofOpen(rows, name.bucket());
        Optional<Row> current = find(rows, name);
        if (current.isEmpty() && condition instanceof Condition.Matches) {
            throw new RefusedException(Refusal.NO_SUCH_KEY);
        }
        current.ifPresent(row -> check(condition, row));
        return current;
    }

    static void put(ContentChange change, ObjectName name, Optional<Row> replaced, Row row, List<UploadPart> parts) {
        replaced.ifPresent(old -> remove(change, name, old));
        Usage.add(change.rows(), name.bucket(), 1, row.info.size());
        change.rows().put(OBJECTS.row(name).finish(), RowFormat.value(row::encode));
        if (!parts.isEmpty()) {
            change.rows().put(partListKey(name, row.info), RowFormat.value(out -> out.list(parts, UploadPart::encode)));
        }
    }

    static void delete(ContentChange change, ObjectName name, Condition condition) {
        find(change.rows(), name).ifPresent(row -> {
            check(condition, row);
            remove(change, name, row);
        });
    }

    static List<UploadPart> parts(Rows rows, ObjectName name, ObjectInfo object) {
        return object.uploadId() == null
                ? List.of()
                : RowFormat.find(rows, partListKey(name, object), in -> in.list(UploadPart::decode))
                        .orElse(List.of());
    }

    private static void check(Condition condition, Row current) {
        boolean holds = switch (condition) {
            case Condition.None _ -> true;
            case Condition.Absent _ -> false;
            case Condition.Matches(List<String> etags) ->
                etags.isEmpty() || etags.contains(current.info.digests().etag());
        };
        if (!holds) {
            throw new RefusedException(Refusal.CONDITION_FAILED);
        }
    }

    private static void remove(ContentChange change, ObjectName name, Row row) {
        change.discard(row.content);
        Usage.add(change.rows(), name.bucket(), -1, -row.info.size());
        change.rows().remove(OBJECTS.row(name).finish());
        if (row.info.uploadId() != null) {
            change.rows().remove(partListKey(name, row.info));
        }
    }

    private static Bytes partListKey(ObjectName name, ObjectInfo object) {
        return PART_LISTS
                .row(name)
                .raw(Bytes.utf8(requireNonNull(object.uploadId())))
                .finish();
    }
}
