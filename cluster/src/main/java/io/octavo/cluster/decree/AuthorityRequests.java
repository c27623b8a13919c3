package io.octavo.cluster.decree;

import io.octavo.cluster.content.ContentChange;
import io.octavo.cluster.content.ContentRead;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.range.Addressed;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.cluster.usage.Decree;
import io.octavo.cluster.usage.Decree.Standing;
import io.octavo.cluster.usage.Usage;
import io.octavo.cluster.version.Origin;
import io.octavo.cluster.version.RuleChange;
import io.octavo.storage.blob.TabletId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The requests to a bucket's authority: the tablet of its first point, which alone makes its decrees. */
public final class AuthorityRequests {
    private AuthorityRequests() {}

    private static Ruling decree(Transaction rows, BucketId bucket, Decree decree, @Nullable String markedName) {
        Usage.of(rows, bucket).obeying(decree).put(rows, bucket);
        if (markedName != null) {
            new Unfinished(bucket, markedName, decree.version()).put(rows);
        }
        return Ruling.of(rows, bucket);
    }

    /** Reads the latest decree. */
    public record Read(BucketId bucket) implements Request.Query<Ruling>, Addressed.ToBucket {
        @Override
        public Ruling answer(ContentRead read) {
            return Ruling.of(read.rows(), bucket);
        }
    }

    /** Changes one rule. */
    public record Amend(BucketId bucket, RuleChange rule) implements Request.Change<Ruling>, Addressed.ToBucket {
        @Override
        public Ruling apply(ContentChange change) {
            Usage usage = Usage.ofOpen(change.rows(), bucket);
            Decree next = usage.decree().next(usage.rules().after(rule));
            return decree(change.rows(), bucket, next, usage.isWhole() ? null : "");
        }
    }

    /** Makes a decree that changes nothing but the version, under which the caller alone may grant allowances. */
    public record BeginRound(BucketId bucket) implements Request.Change<Ruling>, Addressed.ToBucket {
        @Override
        public Ruling apply(ContentChange change) {
            Decree last = Usage.ofOpen(change.rows(), bucket).decree();
            return decree(change.rows(), bucket, last.next(last.rules()), null);
        }
    }

    /** Begins to delete a bucket of which this tablet holds no version, unless that has been begun. */
    public record BeginClosing(BucketId bucket, String name) implements Request.Change<Ruling>, Addressed.ToBucket {
        @Override
        public Ruling apply(ContentChange change) {
            Usage usage = Usage.of(change.rows(), bucket);
            if (usage.decree().standing() != Standing.OPEN) {
                return Ruling.of(change.rows(), bucket);
            }
            if (usage.versions() > 0) {
                throw new RefusedException(Refusal.BUCKET_NOT_EMPTY);
            }
            Origin origin = usage.rules().origin();
            if (origin != null) {
                throw new RefusedException(origin.cloning() ? Refusal.BUCKET_NOT_EMPTY : Refusal.IN_TEMPLATE);
            }
            Decree next = usage.decree().next(usage.isWhole() ? Standing.CLOSED : Standing.CLOSING);
            return decree(change.rows(), bucket, next, name);
        }
    }

    /**
     * Decides a deletion, unless another caller has.
     *
     * @param allEmpty whether every tablet has been seen empty under the closing decree, and so still is
     */
    public record Conclude(BucketId bucket, String name, long version, boolean allEmpty)
            implements Request.Change<Ruling>, Addressed.ToBucket {
        @Override
        public Ruling apply(ContentChange change) {
            Ruling last = Ruling.of(change.rows(), bucket);
            return last.decree().version() == version && last.decree().standing() == Standing.CLOSING
                    ? decree(
                            change.rows(), bucket, last.decree().next(allEmpty ? Standing.CLOSED : Standing.OPEN), name)
                    : last;
        }
    }

    /** Says that all has been done that the decrees up to a version ask for. */
    public record Finish(BucketId bucket, long version) implements Request.Change<Request.Done>, Addressed.ToBucket {
        @Override
        public Done apply(ContentChange change) {
            Unfinished.of(change.rows(), bucket)
                    .filter(mark -> mark.version() <= version)
                    .ifPresent(mark -> mark.remove(change.rows()));
            return Done.DONE;
        }
    }

    /** Lists some buckets of a tablet that have something left to do. */
    public record ListUnfinished(TabletId tablet) implements Request.Query<List<Unfinished>>, Addressed.ToTablet {
        @Override
        public List<Unfinished> answer(ContentRead read) {
            return Unfinished.list(read.rows());
        }
    }
}
