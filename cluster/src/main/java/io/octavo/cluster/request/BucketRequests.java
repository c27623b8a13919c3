package io.octavo.cluster.request;

import io.octavo.cluster.content.ContentChange;
import io.octavo.cluster.content.ContentRead;
import io.octavo.cluster.content.RowFormat;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.model.UserId;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.table.Rows;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The buckets, in the system tablet. */
public final class BucketRequests {
    private static final char TABLE = 'B';
    private static final Bytes LAST_ID = RowFormat.key('N').finish();

    private BucketRequests() {}

    private static Bytes rowKey(String name) {
        return RowFormat.key(TABLE).raw(Bytes.utf8(name)).finish();
    }

    private static Optional<Bucket> find(Rows rows, String name) {
        return RowFormat.find(rows, rowKey(name), Bucket::decode);
    }

    /** Makes a bucket with an id that none has had. */
    public record Create(String name, UserId owner, String location) implements Request.Change<Bucket> {
        @Override
        public Bucket apply(ContentChange change) {
            Transaction rows = change.rows();
            if (find(rows, name).isPresent()) {
                throw new RefusedException(Refusal.BUCKET_EXISTS);
            }
            long id = RowFormat.find(rows, LAST_ID, Decoder::varint).orElse(0L) + 1;
            Bucket bucket = new Bucket(new BucketId(id), name, owner, location, rows.now(), Map.of());
            rows.put(LAST_ID, RowFormat.value(out -> out.varint(id)));
            rows.put(rowKey(name), RowFormat.value(bucket::encode));
            return bucket;
        }
    }

    /** Looks a bucket up by its name. */
    public record Find(String name) implements Request.Query<Optional<Bucket>> {
        @Override
        public Optional<Bucket> answer(ContentRead read) {
            return find(read.rows(), name);
        }
    }

    /** Lists the buckets in order of name. */
    public record ListAll() implements Request.Query<List<Bucket>> {
        @Override
        public List<Bucket> answer(ContentRead read) {
            return RowFormat.take(read.rows().scan(rowKey("")), Integer.MAX_VALUE, Bucket::decode);
        }
    }

    /** Sets or removes one setting, unless the name has passed to another bucket. */
    public record Configure(
            String name,
            BucketId id,
            BucketSetting setting,
            @Nullable Bytes document) implements Request.Change<Request.Done> {
        @Override
        public Done apply(ContentChange change) {
            Bucket bucket = find(change.rows(), name)
                    .filter(found -> found.id().equals(id))
                    .orElseThrow(() -> new RefusedException(Refusal.NO_SUCH_BUCKET));
            change.rows().put(rowKey(name), RowFormat.value(bucket.with(setting, document)::encode));
            return Done.DONE;
        }
    }

    /** Frees the name of a bucket that has been closed, unless the name has passed to another. */
    public record Remove(ClosingRequests.Closed closed) implements Request.Change<Request.Done> {
        @Override
        public Done apply(ContentChange change) {
            if (find(change.rows(), closed.name())
                    .filter(found -> found.id().equals(closed.id()))
                    .isPresent()) {
                change.rows().remove(rowKey(closed.name()));
            }
            return Done.DONE;
        }
    }
}
