package io.octavo.cluster.request;

import io.octavo.cluster.content.ContentChange;
import io.octavo.cluster.content.ContentRead;
import io.octavo.cluster.content.RowFormat;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.Upload;
import io.octavo.cluster.range.Addressed;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Deleting a bucket, in the tablet that holds its objects. Closing it there is the one step that decides: it is ordered
 * with every put. The row that it leaves says what remains to be done, so that a crash cannot leave the bucket half gone.
 */
public final class ClosingRequests {
    private static final char TABLE = 'z';

    private ClosingRequests() {}

    private static Bytes rowKey(BucketId bucket) {
        return RowFormat.key(TABLE).u64(bucket.value()).finish();
    }

    /** A bucket that takes no more writes, and may still have its name and some uploads. */
    public record Closed(BucketId id, String name) {}

    /** Closes a bucket for good, if it holds no object. */
    public record Close(BucketId bucket, String name) implements Request.Change<Closed>, Addressed.ToBucket {
        @Override
        public Closed apply(ContentChange change) {
            Usage.close(change.rows(), bucket);
            change.rows()
                    .put(
                            rowKey(bucket),
                            RowFormat.value(out -> out.varint(bucket.value()).string(name)));
            return new Closed(bucket, name);
        }
    }

    /** Lists some buckets whose deletion has not been finished. */
    public record ListUnfinished(TabletId tablet) implements Request.Query<List<Closed>>, Addressed.ToTablet {
        @Override
        public List<Closed> answer(ContentRead read) {
            return RowFormat.take(
                    read.rows().scan(RowFormat.key(TABLE).finish()),
                    100,
                    in -> new Closed(new BucketId(in.varint()), in.string()));
        }
    }

    /** Drops one upload of a bucket whose name has been freed, or ends the deletion. Answers whether there is more to do. */
    public record Purge(BucketId bucket) implements Request.Change<Boolean>, Addressed.ToBucket {
        @Override
        public Boolean apply(ContentChange change) {
            Optional<Upload> upload = UploadRows.any(change.rows(), bucket);
            upload.ifPresentOrElse(
                    found -> UploadRows.end(change, new ObjectName(bucket, found.key()), found.id(), Set.of()),
                    () -> change.rows().remove(rowKey(bucket)));
            return upload.isPresent();
        }
    }
}
