package io.octavo.cluster.catalog;

import io.octavo.cluster.digest.ChecksumPlan;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.Listing;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.Upload;
import io.octavo.cluster.model.UploadPart;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Multipart uploads. Every call that names an upload refuses with {@code NO_SUCH_UPLOAD} once it has ended. */
public interface Uploads {
    Upload begin(ObjectName name, Attributes attributes, @Nullable ChecksumPlan checksum, List<Attributes.Field> asked);

    Upload get(ObjectName name, String uploadId);

    /**
     * The headers that an upload was begun with. Unlike the other calls, this answers for as long as the version that the
     * upload made exists, and after that with none.
     */
    List<Attributes.Field> asked(ObjectName name, String uploadId);

    /** Makes the draft's bytes a part of an upload of the draft's key, replacing any part of that number. */
    UploadPart putPart(Draft draft, String uploadId, int number, Digests digests);

    /** Up to {@code limit} parts with numbers above {@code after}, in order. */
    List<UploadPart> parts(ObjectName name, String uploadId, int after, int limit);

    /**
     * Joins the given parts into the object and drops the others. Refuses with {@code PART_CHANGED} if one is no longer
     * what {@link #parts} returned.
     */
    ObjectInfo complete(ObjectName name, String uploadId, List<UploadPart> parts, Digests digests, Condition condition);

    void abort(ObjectName name, String uploadId);

    /** In order of key, then of age. With {@code afterUploadId}, starts with the later uploads of the query's marker. */
    Listing<Upload> list(BucketId bucket, ListQuery query, @Nullable String afterUploadId);
}
