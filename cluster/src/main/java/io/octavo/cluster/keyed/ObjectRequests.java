package io.octavo.cluster.keyed;

import io.octavo.cluster.blake3.Hash;
import io.octavo.cluster.content.ContentChange;
import io.octavo.cluster.content.ContentRead;
import io.octavo.cluster.content.NewContent;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.model.UploadPart;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.range.Addressed;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.secret.Encryption;
import io.octavo.cluster.secret.FrameSizes;
import io.octavo.cluster.span.Opened;
import io.octavo.cluster.version.Amendment;
import io.octavo.cluster.version.Deletion;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The requests behind {@code StoredObjects}. */
public final class ObjectRequests {
    private ObjectRequests() {}

    /** Makes new bytes the object of a key. */
    public record Put(ObjectName name, NewContent content, Attributes attributes, Digests digests, Condition condition)
            implements Request.Commit<ObjectInfo>, Addressed.ToKey {
        @Override
        public ObjectInfo apply(ContentChange change) {
            return store(change, null);
        }

        ObjectInfo store(ContentChange change, @Nullable Hash root) {
            long size = storedLength();
            Attributes stored = attributes;
            Encryption encryption = attributes.encryption();
            if (encryption != null) {
                // A copy that shares its source's frames brings their runs along.
                if (encryption.runs().isEmpty()) {
                    encryption = encryption.covering(
                            List.of(new Encryption.Run(Encryption.WHOLE_OBJECT, 1, FrameSizes.plain(size))));
                }
                if (encryption.storedLength() != size) {
                    throw new IllegalArgumentException(size + " bytes are not the frames of " + encryption.runs());
                }
                size = encryption.plainLength();
                stored = attributes.withEncryption(encryption);
            }
            return new KeyChange(change, name)
                    .put(
                            condition,
                            new KeyChange.Contents(size, digests, stored, null, 0, root),
                            0,
                            () -> change.adopt(content));
        }
    }

    /** Reads the metadata of a version, or of the latest. */
    public record Head(ObjectName name, @Nullable VersionId version)
            implements Request.Query<Optional<ObjectInfo>>, Addressed.ToKey {
        @Override
        public Optional<ObjectInfo> answer(ContentRead read) {
            return TemplateSlot.find(read.rows(), name, version).map(ObjectRows.Row::info);
        }
    }

    /** Reads the same, and holds the content. */
    public record Open(ObjectName name, @Nullable VersionId version)
            implements Request.Query<Optional<OpenObject>>, Addressed.ToKey {
        @Override
        public Optional<OpenObject> answer(ContentRead read) {
            return TemplateSlot.find(read.rows(), name, version)
                    .map(row -> new OpenObject(row.info(), read.open(row.content())));
        }
    }

    /** The answer to {@link Open}. */
    public record OpenObject(ObjectInfo info, Opened content) {}

    /** Reads the parts that an object was made of. */
    public record Parts(ObjectName name, ObjectInfo object)
            implements Request.Query<List<UploadPart>>, Addressed.ToKey {
        @Override
        public List<UploadPart> answer(ContentRead read) {
            return ObjectRows.parts(read.rows(), name, object);
        }
    }

    /** Changes the tags, the grants or the lock of a version that the caller has seen. */
    public record Amend(ObjectName name, ObjectInfo seen, Amendment amendment)
            implements Request.Change<Request.Done>, Addressed.ToKey {
        @Override
        public Done apply(ContentChange change) {
            if (amendment.mayGrow() && change.storeIsFull()) {
                throw new RefusedException(Refusal.STORE_FULL);
            }
            new KeyChange(change, name).amend(seen, amendment);
            return Done.DONE;
        }
    }

    /**
     * Makes deletions in order, in the tablet of the first. Each succeeds or is refused by itself, or has no outcome because
     * its key is another tablet's.
     */
    public record Delete(BucketId bucket, List<Deletion> deletions)
            implements Request.Change<List<Optional<Deletion.Outcome>>>, Addressed.ToKey {
        @Override
        public ObjectName name() {
            return new ObjectName(bucket, deletions.getFirst().key());
        }

        @Override
        public List<Optional<Deletion.Outcome>> apply(ContentChange change) {
            KeyRange range = KeyRange.of(change.rows());
            List<Optional<Deletion.Outcome>> outcomes = new ArrayList<>();
            for (Deletion deletion : deletions) {
                boolean isHere = range.contains(Points.of(bucket, deletion.key()));
                outcomes.add(isHere ? Optional.of(delete(change, deletion)) : Optional.empty());
            }
            return outcomes;
        }

        private Deletion.Outcome delete(ContentChange change, Deletion deletion) {
            KeyChange key = new KeyChange(change, new ObjectName(bucket, deletion.key()));
            try {
                return key.onlyAddsMarker(deletion) && change.storeIsFull()
                        ? new Deletion.Refused(Refusal.NO_ROOM_FOR_MARKER)
                        : new Deletion.Done(key.delete(deletion));
            } catch (RefusedException refused) {
                return new Deletion.Refused(refused.refusal());
            }
        }
    }

    /** Reads a stretch of a bucket's current objects. */
    public record ListPage(Bytes point, ListQuery query)
            implements Request.Query<Stretch<ObjectSummary>>, Addressed.ToPoint {
        @Override
        public Stretch<ObjectSummary> answer(ContentRead read) {
            TemplateSlot.requireWhole(read.rows(), Points.bucketOf(point));
            return list(read.rows());
        }

        Stretch<ObjectSummary> list(Rows rows) {
            Lister<ObjectSummary> lister =
                    new Lister<>(ObjectRows.OBJECTS, point, query, ObjectRows.Row::decodeSummary);
            return lister.list(rows, KeyRange.of(rows), lister.afterMarker());
        }
    }

    /** Reads a stretch of all of a bucket's versions. */
    public record ListVersions(
            Bytes point, ListQuery query, @Nullable VersionId afterVersion)
            implements Request.Query<Stretch<ObjectSummary>>, Addressed.ToPoint {
        @Override
        public Stretch<ObjectSummary> answer(ContentRead read) {
            TemplateSlot.requireWhole(read.rows(), Points.bucketOf(point));
            return list(read.rows());
        }

        Stretch<ObjectSummary> list(Rows rows) {
            Lister<ObjectSummary> lister =
                    new Lister<>(ObjectRows.HISTORY, point, query, ObjectRows.Row::decodeSummary);
            return lister.list(
                    new AllVersions(rows),
                    KeyRange.of(rows),
                    afterVersion == null ? lister.afterMarker() : start(rows, afterVersion));
        }

        /** A null version that has gone has no place any more, so all that the key has left follows it. */
        private Bytes start(Rows rows, VersionId after) {
            ObjectName name = new ObjectName(Points.bucketOf(point), query.after());
            if (after.equals(VersionId.END)) {
                return ObjectRows.HISTORY.after(name);
            }
            Optional<Long> stamp = after.equals(VersionId.NULL)
                    ? ObjectRows.find(rows, name, after)
                            .map(row -> row.version().stamp())
                    : Optional.of(after.stamp());
            return stamp.map(found -> ObjectRows.historyKey(name, found).successor())
                    .orElseGet(() -> ObjectRows.HISTORY.row(name).finish());
        }
    }
}
