package io.octavo.cluster.request;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.content.ContentChange;
import io.octavo.cluster.content.ContentRead;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.BucketSetting;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.range.Addressed;
import io.octavo.cluster.tablet.RowFormat;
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

    static List<Bucket> all(Rows rows) {
        return RowFormat.take(rows.scan(rowKey("")), Integer.MAX_VALUE, Bucket::decode);
    }

    /** Takes an id that no bucket has had. */
    public record TakeId() implements Request.Change<BucketId>, Addressed.ToSystem {
        @Override
        public BucketId apply(ContentChange change) {
            long id = RowFormat.find(change.rows(), LAST_ID, Decoder::varint).orElse(0L) + 1;
            change.rows().put(LAST_ID, RowFormat.value(out -> out.varint(id)));
            return new BucketId(id);
        }
    }

    /** Makes a bucket, under an id that was taken for it or else under a new one. */
    public record Create(
            String name,
            UserId owner,
            String location,
            Map<BucketSetting, Bytes> settings,
            @Nullable BucketId id) implements Request.Change<Bucket>, Addressed.ToSystem {
        @Override
        public Bucket apply(ContentChange change) {
            Transaction rows = change.rows();
            if (find(rows, name).isPresent()) {
                throw new RefusedException(Refusal.BUCKET_EXISTS);
            }
            if (change.storeIsFull()) {
                throw new RefusedException(Refusal.STORE_FULL);
            }
            Bucket bucket = new Bucket(
                    id == null ? new TakeId().apply(change) : id, name, owner, location, rows.now(), settings);
            rows.put(rowKey(name), RowFormat.value(bucket::encode));
            return bucket;
        }
    }

    /** Looks a bucket up by its name. */
    public record Find(String name) implements Request.Lookup<Bucket>, Addressed.ToSystem {
        @Override
        public Optional<Bucket> answer(ContentRead read) {
            return find(read.rows(), name);
        }
    }

    /** Lists the buckets in order of name. */
    public record ListAll() implements Request.Query<List<Bucket>>, Addressed.ToSystem {
        @Override
        public List<Bucket> answer(ContentRead read) {
            return all(read.rows());
        }
    }

    /** Sets or removes one setting, unless the name has passed to another bucket. */
    public record Configure(
            String name,
            BucketId id,
            BucketSetting setting,
            @Nullable Bytes document) implements Request.Change<Request.Done>, Addressed.ToSystem {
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
    public record Remove(String name, BucketId id) implements Request.Change<Request.Done>, Addressed.ToSystem {
        @Override
        public Done apply(ContentChange change) {
            if (find(change.rows(), name).filter(found -> found.id().equals(id)).isPresent()) {
                change.rows().remove(rowKey(name));
            }
            return Done.DONE;
        }
    }
}
