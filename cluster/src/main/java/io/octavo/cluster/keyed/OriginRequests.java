package io.octavo.cluster.keyed;

import io.octavo.cluster.content.ContentChange;
import io.octavo.cluster.content.ContentRead;
import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.content.NewContent;
import io.octavo.cluster.model.Arrival;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.range.Addressed;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.cluster.usage.Usage;
import io.octavo.cluster.version.Origin;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Cursor;
import io.octavo.storage.table.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The requests that fill a bucket from its {@link Origin}, and that show what the bucket itself has to say of its keys. */
public final class OriginRequests {
    static final KeyedTable MIGRATIONS = new KeyedTable('W');
    private static final int MARKS_A_CHANGE = 1000;

    private OriginRequests() {}

    /** The row key of a bucket's migration, or with any other point a bound between such keys. */
    public static Bytes migrationKey(Bytes point) {
        return MIGRATIONS.at(point);
    }

    /** Takes a version in. Refuses with {@code CONDITION_FAILED} if its place is taken, or the migration has ended. */
    public record Adopt(ObjectName name, NewContent content, Origin origin, Arrival arrival)
            implements Request.Commit<ObjectInfo>, Addressed.ToKey {
        @Override
        public ObjectInfo apply(ContentChange change) {
            if (storedLength() != arrival.version().storedSize()) {
                throw new IllegalArgumentException(storedLength() + " bytes are not those of "
                        + arrival.version().version());
            }
            return KeyChange.adopting(change, name).adopt(origin, arrival, () -> change.adopt(content));
        }
    }

    /** Tells the tablet the ETag that the template has for a key, or that it has none, so that it can decide a condition. */
    public record Note(
            ObjectName name, Origin origin, @Nullable String etag)
            implements Request.Change<Request.Done>, Addressed.ToKey {
        @Override
        public Done apply(ContentChange change) {
            TemplateSlot slot = TemplateSlot.of(change.rows(), name);
            if (origin.equals(slot.origin()) && slot.isOpen()) {
                if (change.storeIsFull()) {
                    throw new RefusedException(Refusal.STORE_FULL);
                }
                slot.mark(change.rows(), TemplateSlot.State.NOTED, etag);
            }
            return Done.DONE;
        }
    }

    /**
     * How a key stands to the template.
     *
     * @param open whether the template still decides its null version
     * @param latest its latest version here, which may be a delete marker
     * @param copiedEtag that of its null version, if this came from the template
     */
    public record Standing(
            boolean open,
            @Nullable ObjectSummary latest,
            @Nullable String copiedEtag) {}

    /** Answers for the first of some ascending keys, as far as the tablet's range goes. */
    public record Look(BucketId bucket, List<String> keys) implements Request.Query<List<Standing>>, Addressed.ToKey {
        @Override
        public ObjectName name() {
            return new ObjectName(bucket, keys.getFirst());
        }

        @Override
        public List<Standing> answer(ContentRead read) {
            Rows rows = read.rows();
            Origin origin = Usage.of(rows, bucket).rules().origin();
            return namesIn(rows, bucket, keys)
                    .map(name -> standing(new TemplateSlot(rows, name, origin)))
                    .toList();
        }

        private static Standing standing(TemplateSlot slot) {
            Optional<ObjectRows.Row> copy =
                    slot.isCopied() ? ObjectRows.find(slot.rows(), slot.name(), VersionId.NULL) : Optional.empty();
            return new Standing(
                    slot.isOpen(),
                    ObjectRows.find(slot.rows(), slot.name(), null)
                            .map(row -> ObjectSummary.of(slot.name().key(), true, row.info()))
                            .orElse(null),
                    copy.map(row -> row.info().digests().etag()).orElse(null));
        }
    }

    /**
     * Says of the first of some ascending prefixes, under each of which the template has an object, whether the bucket is
     * sure to have one too: it has one of its own there, or nothing there can hide one of the template's.
     */
    public record Peek(BucketId bucket, List<String> prefixes)
            implements Request.Query<List<Boolean>>, Addressed.ToKey {
        @Override
        public ObjectName name() {
            return new ObjectName(bucket, prefixes.getFirst());
        }

        @Override
        public List<Boolean> answer(ContentRead read) {
            Rows rows = read.rows();
            boolean templated = Usage.of(rows, bucket).rules().origin() != null;
            return namesIn(rows, bucket, prefixes)
                    .map(prefix ->
                            hasRows(rows, ObjectRows.OBJECTS, prefix) || (templated && isUntouched(rows, prefix)))
                    .toList();
        }

        private static boolean isUntouched(Rows rows, ObjectName prefix) {
            Bytes first = TemplateSlot.MARKS.prefix(prefix.bucket(), prefix.key());
            return TemplateSlot.MARKS.endHere(rows, first).equals(first.prefixEnd())
                    && !hasRows(rows, TemplateSlot.MARKS, prefix)
                    && !hasRows(rows, ObjectRows.HISTORY, prefix);
        }

        private static boolean hasRows(Rows rows, KeyedTable table, ObjectName prefix) {
            Bytes first = table.prefix(prefix.bucket(), prefix.key());
            try (Cursor cursor = rows.scan(first, table.endHere(rows, first))) {
                return cursor.valid();
            }
        }
    }

    /** Reads a stretch of the objects, or of the versions, that are here, whatever else the bucket holds. */
    public record ListOwn(
            Bytes point,
            ListQuery query,
            boolean versions,
            @Nullable VersionId afterVersion) implements Request.Query<Stretch<ObjectSummary>>, Addressed.ToPoint {
        @Override
        public Stretch<ObjectSummary> answer(ContentRead read) {
            return versions
                    ? new ObjectRequests.ListVersions(point, query, afterVersion).list(read.rows())
                    : new ObjectRequests.ListPage(point, query).list(read.rows());
        }
    }

    /** Packs a tablet's fresh objects into blobs, which a clone can share. Answers where the bucket goes on. */
    public record Pack(Bytes point) implements Request<Optional<Bytes>>, Addressed.ToPoint {
        @Override
        public CompletableFuture<Optional<Bytes>> run(ContentTablet tablet) {
            KeyRange range = tablet.read(read -> KeyRange.of(read.rows()));
            range.require(point);
            return tablet.flushAll().thenApply(_ -> inBucketOf(point, range.end()));
        }
    }

    /** Removes some marks of a bucket that has no template any more. Answers where to go on, unless that was all. */
    public record Clear(Bytes point) implements Request.Change<Optional<Bytes>>, Addressed.ToPoint {
        @Override
        public Optional<Bytes> apply(ContentChange change) {
            Transaction rows = change.rows();
            BucketId bucket = Points.bucketOf(point);
            Bytes next = KeyRange.of(rows).within(KeyRange.of(bucket)).end();
            List<Bytes> marks = new ArrayList<>();
            if (Usage.of(rows, bucket).rules().origin() == null) {
                try (Cursor cursor = rows.scan(TemplateSlot.MARKS.at(point), TemplateSlot.MARKS.at(next))) {
                    for (; cursor.valid() && marks.size() < MARKS_A_CHANGE; cursor.next()) {
                        marks.add(cursor.key());
                    }
                    next = cursor.valid() ? KeyedRows.pointOf(cursor.key()) : next;
                }
            }
            marks.forEach(rows::remove);
            return inBucketOf(point, next);
        }
    }

    private static Optional<Bytes> inBucketOf(Bytes point, Bytes next) {
        return Optional.of(next).filter(KeyRange.of(Points.bucketOf(point))::contains);
    }

    private static Stream<ObjectName> namesIn(Rows rows, BucketId bucket, List<String> keys) {
        KeyRange range = KeyRange.of(rows);
        return keys.stream().map(key -> new ObjectName(bucket, key)).takeWhile(name -> range.contains(Points.of(name)));
    }
}
