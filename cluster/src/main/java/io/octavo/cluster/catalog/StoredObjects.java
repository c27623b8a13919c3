package io.octavo.cluster.catalog;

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

/** The objects in buckets. */
public interface StoredObjects {
    /** Starts the bytes of an object, or of an upload part, for this key. {@code length} may be -1 for unknown. */
    Draft draft(ObjectName name, long length);

    /** Makes the draft's bytes the object, once they are durable, if the condition holds at that moment. */
    ObjectInfo put(Draft draft, Attributes attributes, Digests digests, Condition condition);

    Optional<ObjectInfo> head(ObjectName name);

    Optional<Download> open(ObjectName name);

    /** The parts that a multipart object was made of, in order. Empty for any other, or if it has been replaced. */
    List<UploadPart> parts(ObjectName name, ObjectInfo object);

    /** Succeeds if there is no such object. */
    void delete(ObjectName name, Condition condition);

    /** Deletes the objects without conditions, in few journal entries. */
    void deleteAll(BucketId bucket, List<String> keys);

    Listing<ObjectSummary> list(BucketId bucket, ListQuery query);
}
