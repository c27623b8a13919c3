package io.octavo.cluster.keyed;

import io.octavo.cluster.account.UserId;
import io.octavo.cluster.content.ContentChange;
import io.octavo.cluster.content.ContentRead;
import io.octavo.cluster.keyed.ObjectRows.Row;
import io.octavo.cluster.lifecycle.Days;
import io.octavo.cluster.lifecycle.Lifecycle;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.range.Addressed;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.version.Deletion;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Cursor;
import io.octavo.storage.table.Rows;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Expiring versions by a bucket's lifecycle. A read finds candidates without holding up any write. The change then
 * judges each again, so an object that has been rewritten or retagged in between stays.
 */
public final class ExpiryRequests {
    private static final int ROWS_A_PAGE = 1000;
    private static final int CANDIDATES_A_PAGE = 200;

    private ExpiryRequests() {}

    /** A version that was due when it was read. */
    public record Candidate(String key, VersionId version) {}

    /**
     * The answer to {@link FindDue}.
     *
     * @param seen how many versions it has looked at
     * @param next where to go on; null at the end of the prefix
     */
    public record Page(
            List<Candidate> candidates, int seen, @Nullable Bytes next) {}

    /** Looks at a bounded number of versions under a prefix, from its start or from where the last page ended. */
    public record FindDue(
            BucketId bucket,
            Lifecycle lifecycle,
            Days days,
            Instant now,
            String prefix,
            @Nullable Bytes from) implements Request.Query<Page>, Addressed.ToPoint {
        @Override
        public Bytes point() {
            return from == null ? Points.of(bucket, prefix) : KeyedRows.pointOf(from);
        }

        @Override
        public Page answer(ContentRead read) {
            Bytes first = ObjectRows.HISTORY.prefix(bucket, prefix);
            Bytes end = ObjectRows.HISTORY.endHere(read.rows(), first);
            Judge judge = new Judge(read.rows(), lifecycle, days, now);
            List<Candidate> candidates = new ArrayList<>();
            int seen = 0;
            try (Cursor versions = new AllVersions(read.rows()).scan(from == null ? first : from, end)) {
                for (; versions.valid(); versions.next(), seen++) {
                    if (seen == ROWS_A_PAGE || candidates.size() == CANDIDATES_A_PAGE) {
                        return new Page(candidates, seen, versions.key());
                    }
                    ObjectName name = new ObjectName(bucket, ObjectRows.HISTORY.objectKey(versions.key()));
                    Row row = Row.decode(RowFormat.readValue(versions.value()));
                    if (judge.isDue(name, row)) {
                        candidates.add(new Candidate(name.key(), row.version().id()));
                    }
                }
            }
            return new Page(candidates, seen, end.equals(first.prefixEnd()) ? null : end);
        }
    }

    /**
     * Expires those candidates that are still due, and the delete markers that this leaves with nothing behind them. Answers
     * with those that a split has taken from the tablet of the first.
     */
    public record Expire(BucketId bucket, UserId owner, Lifecycle lifecycle, Days days, List<Candidate> candidates)
            implements Request.Change<List<Candidate>>, Addressed.ToKey {
        @Override
        public ObjectName name() {
            return new ObjectName(bucket, candidates.getFirst().key());
        }

        @Override
        public List<Candidate> apply(ContentChange change) {
            KeyRange range = KeyRange.of(change.rows());
            List<Candidate> elsewhere = new ArrayList<>();
            Judge judge =
                    new Judge(change.rows(), lifecycle, days, change.rows().now());
            for (Candidate candidate : candidates) {
                ObjectName name = new ObjectName(bucket, candidate.key());
                if (!range.contains(Points.of(name))) {
                    elsewhere.add(candidate);
                    continue;
                }
                ObjectRows.find(change.rows(), name, candidate.version())
                        .ifPresent(row -> expireIfDue(change, judge, name, row));
                ObjectRows.find(change.rows(), name, null)
                        .filter(latest -> latest.version().deleteMarker())
                        .ifPresent(marker -> expireIfDue(change, judge, name, marker));
            }
            return elsewhere;
        }

        private void expireIfDue(ContentChange change, Judge judge, ObjectName name, Row row) {
            if (judge.isDue(name, row)) {
                VersionId version = row.isCurrentObject() ? null : row.version().id();
                new KeyChange(change, name).delete(new Deletion(name.key(), version, Condition.NONE, false, owner));
            }
        }
    }

    private record Judge(Rows rows, Lifecycle lifecycle, Days days, Instant now) {
        /** A locked object can be due, since expiring it only adds a delete marker. A locked noncurrent version cannot. */
        boolean isDue(ObjectName name, Row row) {
            return isDueByRules(name, row) && !mustWaitForOrigin(TemplateSlot.of(rows, name), row);
        }

        /** A delete marker that seems to be alone may be all that hides the template's object. */
        private static boolean mustWaitForOrigin(TemplateSlot slot, Row row) {
            return slot.isCloning()
                    || (row.superseded() == null && row.version().deleteMarker() && slot.isOpen());
        }

        private boolean isDueByRules(ObjectName name, Row row) {
            Instant superseded = row.superseded();
            if (superseded != null) {
                return !row.info().attributes().lock().forbidsRemoval(now, false)
                        && hasCome(lifecycle.noncurrentExpiry(
                                name.key(), row.info(), superseded, countNewer(name, row), days));
            }
            return row.isCurrentObject()
                    ? hasCome(lifecycle.expiry(name.key(), row.info(), days))
                    : hasCome(lifecycle.markerExpiry(name.key(), row.info(), days))
                            && ObjectRows.history(rows, name, 2).size() == 1;
        }

        private int countNewer(ObjectName name, Row row) {
            int enough = lifecycle.mostKept();
            return enough == 0
                    ? 0
                    : (int) ObjectRows.history(rows, name, enough + 1).stream()
                            .filter(other -> other.superseded() != null
                                    && other.version().stamp() > row.version().stamp())
                            .count();
        }

        private boolean hasCome(Optional<Lifecycle.Due> due) {
            return due.isPresent() && !due.get().time().isAfter(now);
        }
    }
}
