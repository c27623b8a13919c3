package io.octavo.cluster.request;

import io.octavo.cluster.content.ContentChange;
import io.octavo.cluster.content.ContentRead;
import io.octavo.cluster.content.NewContent;
import io.octavo.cluster.content.Opened;
import io.octavo.cluster.content.Span;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.Digests;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.Listing;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.UploadPart;
import java.util.List;
import java.util.Optional;

/** The requests behind {@code StoredObjects}. */
public final class ObjectRequests {
    private ObjectRequests() {}

    /** Makes new bytes the object of a key. */
    public record Put(ObjectName name, NewContent content, Attributes attributes, Digests digests, Condition condition)
            implements Request.Commit<ObjectInfo> {
        @Override
        public ObjectInfo apply(ContentChange change) {
            Optional<ObjectRows.Row> replaced = ObjectRows.findForWrite(change.rows(), name, condition);
            List<Span> spans = change.adopt(content);
            ObjectInfo info =
                    new ObjectInfo(Span.totalLength(spans), change.rows().now(), digests, attributes, null, 0);
            ObjectRows.put(change, name, replaced, new ObjectRows.Row(info, spans), List.of());
            return info;
        }
    }

    /** Reads an object's metadata. */
    public record Head(ObjectName name) implements Request.Query<Optional<ObjectInfo>> {
        @Override
        public Optional<ObjectInfo> answer(ContentRead read) {
            return ObjectRows.find(read.rows(), name).map(ObjectRows.Row::info);
        }
    }

    /** Reads an object's metadata, and holds its content. */
    public record Open(ObjectName name) implements Request.Query<Optional<OpenObject>> {
        @Override
        public Optional<OpenObject> answer(ContentRead read) {
            return ObjectRows.find(read.rows(), name).map(row -> new OpenObject(row.info(), read.open(row.content())));
        }
    }

    /** The answer to {@link Open}. */
    public record OpenObject(ObjectInfo info, Opened content) {}

    /** Reads the parts that an object was made of. */
    public record Parts(ObjectName name, ObjectInfo object) implements Request.Query<List<UploadPart>> {
        @Override
        public List<UploadPart> answer(ContentRead read) {
            return ObjectRows.parts(read.rows(), name, object);
        }
    }

    /** Deletes objects, all or none. */
    public record Delete(BucketId bucket, List<String> keys, Condition condition)
            implements Request.Change<Request.Done> {
        @Override
        public Done apply(ContentChange change) {
            keys.forEach(key -> ObjectRows.delete(change, new ObjectName(bucket, key), condition));
            return Done.DONE;
        }
    }

    /** Reads a page of a bucket. */
    public record ListPage(BucketId bucket, ListQuery query) implements Request.Query<Listing<ObjectSummary>> {
        @Override
        public Listing<ObjectSummary> answer(ContentRead read) {
            return new Lister<>(ObjectRows.OBJECTS, bucket, query, ObjectSummary::decode).list(read.rows());
        }
    }
}
