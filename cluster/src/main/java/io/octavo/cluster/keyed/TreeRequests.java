package io.octavo.cluster.keyed;

import io.octavo.cluster.bao.Frontier;
import io.octavo.cluster.blake3.Hash;
import io.octavo.cluster.content.ContentChange;
import io.octavo.cluster.content.ContentRead;
import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.content.NewContent;
import io.octavo.cluster.digest.Verity;
import io.octavo.cluster.keyed.ObjectRows.Row;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.range.Addressed;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.span.Opened;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.cluster.usage.Usage;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Cursor;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The requests that store and read the BLAKE3 trees of versions. */
public final class TreeRequests {
    /** A tree of up to this size rides in a journal entry. */
    public static final int INLINE_BYTES_MAX = 16 << 10;

    private TreeRequests() {}

    /** Puts an object together with its hash and its inline tree. */
    public record PutHashed(ObjectRequests.Put put, Hash root, Bytes tree)
            implements Request.Commit<ObjectInfo>, Addressed.ToKey {
        @Override
        public ObjectName name() {
            return put.name();
        }

        @Override
        public NewContent content() {
            return put.content();
        }

        @Override
        public <T> CompletableFuture<T> run(ContentTablet tablet, Function<ContentChange, T> body) {
            return tree.isEmpty()
                    ? tablet.commit(content(), body)
                    : tablet.roomFor(new NewContent.Small(tree)).thenCompose(_ -> tablet.commit(content(), body));
        }

        @Override
        public ObjectInfo apply(ContentChange change) {
            ObjectInfo version = put.store(change, root);
            if (version.verity() != null) {
                TreeRows.putTree(change.rows(), name(), version, change.adopt(new NewContent.Small(tree)));
            }
            return version;
        }
    }

    /** Holds the tree of a version, unless that has got other bytes. */
    public record Open(ObjectName name, VersionId version, Hash root)
            implements Request.Query<Optional<Opened>>, Addressed.ToKey {
        @Override
        public Optional<Opened> answer(ContentRead read) {
            return ObjectRows.find(read.rows(), name, version)
                    .filter(row -> new Verity.Known(root).equals(row.info().verity()))
                    .map(row -> read.open(TreeRows.treeOf(read.rows(), name, row.info())));
        }
    }

    /** Has a version hashed that has no tree, or has lost it. Nothing happens if its verity is no longer as seen. */
    public record Enqueue(
            ObjectName name, VersionId version, @Nullable Verity seen)
            implements Request.Change<Request.Done>, Addressed.ToKey {
        @Override
        public Done apply(ContentChange change) {
            Transaction rows = change.rows();
            Row row = ObjectRows.find(rows, name, version).orElse(null);
            if (row != null
                    && TreeRows.canHave(row.info())
                    && Objects.equals(row.info().verity(), seen)
                    && (seen != null || Usage.of(rows, name.bucket()).rules().verified())) {
                if (change.storeIsFull()) {
                    throw new RefusedException(Refusal.STORE_FULL);
                }
                TreeRows.drop(change, name, row.info());
                ObjectRows.write(
                        rows, name, new Row(row.superseded(), TreeRows.enqueue(rows, name, row.info()), row.content()));
            }
            return Done.DONE;
        }
    }

    /** Adds the next stretch of a tree. Refuses with {@code CONDITION_FAILED} if the job is no longer as seen. */
    public record Extend(TreeJob seen, NewContent content, Frontier reached)
            implements Request.Commit<Request.Done>, Addressed.ToKey {
        @Override
        public ObjectName name() {
            return seen.name();
        }

        @Override
        public Done apply(ContentChange change) {
            TreeRows.extend(change, seen, content, reached);
            return Done.DONE;
        }
    }

    /** Adds the last stretch, and gives the version its hash. Refuses as {@link Extend} does. */
    public record Finish(TreeJob seen, NewContent content, Hash root)
            implements Request.Commit<Request.Done>, Addressed.ToKey {
        @Override
        public ObjectName name() {
            return seen.name();
        }

        @Override
        public Done apply(ContentChange change) {
            TreeRows.finish(change, seen, content, root);
            return Done.DONE;
        }
    }

    /**
     * The answer to {@link ListWork}.
     *
     * @param next where more jobs follow, if any do
     */
    public record Work(
            List<TreeJob> jobs,
            List<BackfillRequests.Backfill> backfills,
            @Nullable Bytes next) {}

    /** Lists a page of a tablet's jobs, and with the first page its backfills. */
    public record ListWork(TabletId tablet, @Nullable Bytes from) implements Request.Query<Work>, Addressed.ToTablet {
        private static final int JOBS_A_PAGE = 256;

        @Override
        public Work answer(ContentRead read) {
            KeyRange range = KeyRange.of(read.rows());
            Bytes end = TreeRows.JOBS.at(range.end());
            Bytes start = from == null ? TreeRows.JOBS.at(range.start()) : Collections.min(List.of(from, end));
            List<TreeJob> jobs = new ArrayList<>();
            try (Cursor cursor = read.rows().scan(start, end)) {
                for (; cursor.valid() && jobs.size() < JOBS_A_PAGE; cursor.next()) {
                    jobs.add(TreeJob.decode(RowFormat.readValue(cursor.value())));
                }
                return new Work(
                        jobs,
                        from == null ? BackfillRequests.list(read.rows(), range) : List.of(),
                        cursor.valid() ? cursor.key() : null);
            }
        }
    }
}
