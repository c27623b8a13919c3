package io.octavo.cluster.migration;

import io.octavo.cluster.content.ContentChange;
import io.octavo.cluster.content.ContentRead;
import io.octavo.cluster.decree.AuthorityRequests;
import io.octavo.cluster.keyed.OriginRequests;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.range.Addressed;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.usage.Decree;
import io.octavo.cluster.usage.Usage;
import io.octavo.cluster.version.Origin;
import io.octavo.cluster.version.RuleChange;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Cursor;
import io.octavo.storage.table.Rows;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * The requests to the tablet of a bucket's first point, which also makes its decrees. So a migration begins and ends in
 * the same change as the rule that tells of it.
 */
public final class MigrationRequests {
    private MigrationRequests() {}

    private static Bytes rowKey(BucketId bucket) {
        return OriginRequests.migrationKey(Points.first(bucket));
    }

    private static Optional<Migration> find(Rows rows, BucketId bucket) {
        return RowFormat.find(rows, rowKey(bucket), Migration::decode);
    }

    private static Migration put(ContentChange change, Migration migration) {
        Origin origin = migration.isRunning() ? migration.origin() : null;
        if (!Objects.equals(
                origin, Usage.of(change.rows(), migration.bucket()).rules().origin())) {
            new AuthorityRequests.Amend(migration.bucket(), new RuleChange.SetOrigin(origin)).apply(change);
        }
        change.rows().put(rowKey(migration.bucket()), RowFormat.value(migration::encode));
        return migration;
    }

    private static boolean isDeleted(Rows rows, BucketId bucket) {
        return Usage.of(rows, bucket).decree().standing() == Decree.Standing.CLOSED;
    }

    /**
     * Begins a migration. One from a template starts over with the new source, and its tombstones stay in force.
     *
     * @param again whether it may follow a template that has ended, and whose tombstones have gone; if not, that is
     *     refused with {@code CONDITION_FAILED}
     */
    public record Start(BucketId bucket, String name, Source source, boolean again)
            implements Request.Change<Migration>, Addressed.ToBucket {
        public Start(BucketId bucket, String name, Source source) {
            this(bucket, name, source, false);
        }

        @Override
        public Migration apply(ContentChange change) {
            Optional<Migration> earlier = find(change.rows(), bucket);
            if (earlier.filter(other -> other.isRunning() && other.origin().cloning())
                    .isPresent()) {
                throw new RefusedException(Refusal.CLONING);
            }
            if (!again
                    && earlier.filter(other -> !other.isRunning() && other.source() instanceof Source.Remote)
                            .isPresent()) {
                throw new RefusedException(Refusal.CONDITION_FAILED);
            }
            long epoch = earlier.map(other -> other.epoch() + (other.isRunning() ? 0 : 1))
                    .orElse(1L);
            Migration.Stage first = source instanceof Source.Local ? Migration.Stage.COPYING : Migration.Stage.COUNTING;
            return put(
                    change,
                    new Migration(
                            bucket,
                            name,
                            epoch,
                            change.rows().now(),
                            source,
                            first,
                            Pass.START,
                            Pass.START,
                            0,
                            null,
                            null));
        }
    }

    /** Reads a bucket's latest migration. */
    public record Read(BucketId bucket) implements Request.Query<Optional<Migration>>, Addressed.ToBucket {
        @Override
        public Optional<Migration> answer(ContentRead read) {
            return find(read.rows(), bucket);
        }
    }

    /** Moves a migration on, unless another has. That of a deleted bucket goes once it has left nothing behind. */
    public record Proceed(Migration seen, Migration next) implements Request.Change<Request.Done>, Addressed.ToBucket {
        @Override
        public BucketId bucket() {
            return seen.bucket();
        }

        @Override
        public Done apply(ContentChange change) {
            if (find(change.rows(), bucket()).equals(Optional.of(seen))) {
                if (next.clearFrom() == null && isDeleted(change.rows(), bucket())) {
                    change.rows().remove(rowKey(bucket()));
                } else {
                    put(change, next);
                }
            }
            return Done.DONE;
        }
    }

    /** Ends a migration wherever it stands. A later one is left alone. */
    public record Cancel(BucketId bucket, long epoch) implements Request.Change<Request.Done>, Addressed.ToBucket {
        @Override
        public Done apply(ContentChange change) {
            find(change.rows(), bucket)
                    .filter(found -> found.isRunning() && found.epoch() == epoch)
                    .ifPresent(found -> put(change, found.ended(Migration.Stage.CANCELLED)));
            return Done.DONE;
        }
    }

    /** Lists those migrations of a tablet that have something left to do. */
    public record ListPending(TabletId tablet) implements Request.Query<List<Migration>>, Addressed.ToTablet {
        @Override
        public List<Migration> answer(ContentRead read) {
            KeyRange range = KeyRange.of(read.rows());
            Cursor all = read.rows()
                    .scan(OriginRequests.migrationKey(range.start()), OriginRequests.migrationKey(range.end()));
            return RowFormat.take(all, Integer.MAX_VALUE, Migration::decode).stream()
                    .filter(found ->
                            found.isRunning() || found.clearFrom() != null || isDeleted(read.rows(), found.bucket()))
                    .toList();
        }
    }
}
