package io.octavo.cluster.catalog;

import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.Listing;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.UploadPart;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.version.Amendment;
import io.octavo.cluster.version.Deletion;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The objects in buckets. */
public interface StoredObjects {
    /** The same objects, with drafts that store each chunk once in its bucket. Any of the two reads what either wrote. */
    StoredObjects deduplicating();

    /** Starts the bytes of an object, or of an upload part, for this key. {@code length} may be -1 for unknown. */
    Draft draft(ObjectName name, long length);

    /** The same for an unencrypted object of a verified bucket: {@link #put} then stores its BLAKE3 tree too. */
    Draft hashingDraft(ObjectName name, long length);

    /**
     * Makes the draft's bytes the key's latest version, once they are durable, if the condition and the bucket's rules
     * allow it at that moment.
     */
    ObjectInfo put(Draft draft, Attributes attributes, Digests digests, Condition condition);

    /** A version by its id, or else the latest. Either may be a delete marker. */
    Optional<ObjectInfo> head(ObjectName name, @Nullable VersionId version);

    /** As {@link #head}, with the bytes. */
    Optional<Download> open(ObjectName name, @Nullable VersionId version);

    /** The stored tree of a version, in the place of its bytes. Empty if its hash is not known, or it has been replaced. */
    Optional<Download> openTree(ObjectName name, ObjectInfo version);

    /** The object to which bytes could be appended at this offset now, or none if they would make one. Else it refuses. */
    Optional<ObjectInfo> findToAppend(ObjectName name, long offset, Condition condition);

    /**
     * Adds the bytes of a {@link #draft} to the end of an object, if the condition and the bucket's rules allow it at that
     * moment. Refuses with {@code WRONG_OFFSET} or {@code OBJECT_CHANGED} if it no longer has the bytes that were seen.
     *
     * @param digests of the whole object afterwards, with an ETag that ends in {@code -N}
     */
    ObjectInfo append(Draft draft, ObjectInfo seen, Digests digests, Condition condition);

    /** Gives up a version's tree, and has it built again in the background. */
    void rebuildTree(ObjectName name, ObjectInfo version);

    /** The parts that a multipart object was made of, in order. Empty for any other, or if it has been replaced. */
    List<UploadPart> parts(ObjectName name, ObjectInfo object);

    /** Changes a version that {@link #head} has returned. Refuses with {@code NO_SUCH_KEY} if it has been removed. */
    void amend(ObjectName name, ObjectInfo version, Amendment amendment);

    /** Makes the deletions in one journal entry, and says what came of each. Deleting what is not there succeeds. */
    List<Deletion.Outcome> delete(BucketId bucket, List<Deletion> deletions);

    /** The current objects. */
    Listing<ObjectSummary> list(BucketId bucket, ListQuery query);

    /** By key, then newest first. With {@code afterVersion}, starts with the older versions of the query's marker. */
    Listing<ObjectSummary> listVersions(BucketId bucket, ListQuery query, @Nullable VersionId afterVersion);
}
