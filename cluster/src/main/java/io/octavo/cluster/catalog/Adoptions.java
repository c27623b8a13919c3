package io.octavo.cluster.catalog;

import io.octavo.cluster.model.Arrival;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.Listing;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.version.Origin;
import org.jspecify.annotations.Nullable;

/** A bucket's own side while it is filled from elsewhere. Adopting does nothing if the version's place is taken. */
public interface Adoptions {
    /** The draft is one of {@link StoredObjects#draft}. */
    void adopt(Draft draft, Origin origin, Arrival arrival);

    /** Gives another bucket a version that shares this one's blobs, and belongs to that bucket's owner alone. */
    void share(Download source, ObjectName from, Bucket to, Origin origin);

    /** The objects, or the versions, that the bucket itself has. */
    Listing<ObjectSummary> listOwn(
            BucketId bucket, ListQuery query, boolean versions, @Nullable VersionId afterVersion);
}
