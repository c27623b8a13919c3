package io.octavo.cluster.keyed;

import io.octavo.cluster.bao.Frontier;
import io.octavo.cluster.blake3.Hash;
import io.octavo.cluster.content.ContentChange;
import io.octavo.cluster.content.NewContent;
import io.octavo.cluster.digest.Verity;
import io.octavo.cluster.keyed.ObjectRows.Row;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.span.Span;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.table.Rows;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * The rows of BLAKE3 trees, by key and stamp. A version whose verity is pending has a row among the jobs. One whose hash
 * is known has a row among the trees, unless it is a single chunk group. Each row owns its content.
 */
final class TreeRows {
    static final KeyedTable TREES = new KeyedTable('i');
    static final KeyedTable JOBS = new KeyedTable('j');

    /** So many spans of a job become one, and so many of those again, which bounds both its row and their nesting. */
    private static final int SPANS_TO_JOIN = 16;

    /** Each append has its object hashed anew, once that has rested for a second and for as long as this pace would take. */
    private static final long REHASHED_BYTES_A_MILLI = 32 << 10;

    private TreeRows() {}

    /** A job, and the start of the tree, which so many steps have made. */
    record JobRow(TreeJob job, long steps, List<Span> tree) {
        static JobRow decode(Decoder in) {
            return new JobRow(TreeJob.decode(in), in.varint(), in.list(Span::decode));
        }

        void encode(Encoder out) {
            job.encode(out);
            out.varint(steps).list(tree, Span::encode);
        }
    }

    /** An encrypted version has no tree: its hashes would let anyone with the disks test guesses of each 16 KiB. */
    static boolean canHave(ObjectInfo version) {
        return !version.version().deleteMarker() && version.attributes().encryption() == null;
    }

    /** Returns the version as its row must now be written. */
    static ObjectInfo enqueue(Transaction rows, ObjectName name, ObjectInfo version) {
        return enqueue(rows, name, version, Instant.EPOCH);
    }

    /** The wait keeps a log that grows all day from keeping a thread and the disks busy all day. */
    static ObjectInfo enqueueAfterAppend(Transaction rows, ObjectName name, ObjectInfo version) {
        return enqueue(
                rows, name, version, rows.now().plusSeconds(1).plusMillis(version.size() / REHASHED_BYTES_A_MILLI));
    }

    private static ObjectInfo enqueue(Transaction rows, ObjectName name, ObjectInfo version, Instant due) {
        Bytes id = rows.nextSerial().encode(new Encoder()).finish();
        TreeJob job = new TreeJob(name, version.version().id(), id, version.size(), Frontier.START, due);
        rows.put(key(JOBS, name, version), RowFormat.value(new JobRow(job, 0, List.of())::encode));
        return version.with(new Verity.Pending(id));
    }

    static List<Span> treeOf(Rows rows, ObjectName name, ObjectInfo version) {
        return RowFormat.find(rows, key(TREES, name, version), in -> in.list(Span::decode))
                .orElse(List.of());
    }

    static void putTree(Transaction rows, ObjectName name, ObjectInfo version, List<Span> tree) {
        if (!tree.isEmpty()) {
            rows.put(key(TREES, name, version), RowFormat.value(out -> out.list(tree, Span::encode)));
        }
    }

    /** Discards a version's tree or job. Whatever removes a version, or changes its bytes, must call this. */
    static void drop(ContentChange change, ObjectName name, ObjectInfo version) {
        if (version.verity() != null) {
            Bytes key = key(version.verity() instanceof Verity.Pending ? JOBS : TREES, name, version);
            Bytes value = change.rows().get(key);
            if (value != null) {
                change.discard(contentOf(key, value));
                change.rows().remove(key);
            }
        }
    }

    /** For a row of any table. */
    static List<Span> contentOf(Bytes key, Bytes value) {
        if (key.get(0) == TREES.letter()) {
            return RowFormat.readValue(value).list(Span::decode);
        }
        return key.get(0) == JOBS.letter() ? JobRow.decode(RowFormat.readValue(value)).tree : List.of();
    }

    static void extend(ContentChange change, TreeJob seen, NewContent content, Frontier reached) {
        ObjectInfo version = versionOf(change.rows(), seen).info();
        JobRow job = jobAt(change.rows(), seen, version);
        List<Span> tree = new ArrayList<>(job.tree);
        tree.addAll(change.adopt(content));
        long steps = job.steps + 1;
        for (long n = steps; n % SPANS_TO_JOIN == 0 && tree.size() >= SPANS_TO_JOIN; n /= SPANS_TO_JOIN) {
            List<Span> latest = tree.subList(tree.size() - SPANS_TO_JOIN, tree.size());
            List<Span> joined = change.join(List.copyOf(latest));
            latest.clear();
            tree.addAll(joined);
        }
        change.rows()
                .put(
                        key(JOBS, seen.name(), version),
                        RowFormat.value(new JobRow(seen.at(reached), steps, tree)::encode));
    }

    /** One who has hashed from the start brings the whole tree, which replaces what steps of others have made. */
    static void finish(ContentChange change, TreeJob seen, NewContent content, Hash root) {
        Transaction rows = change.rows();
        Row row = versionOf(rows, seen);
        List<Span> tree = new ArrayList<>();
        if (seen.frontier().done() == 0) {
            drop(change, seen.name(), row.info());
        } else {
            tree.addAll(jobAt(rows, seen, row.info()).tree);
            rows.remove(key(JOBS, seen.name(), row.info()));
        }
        tree.addAll(change.adopt(content));
        if (Span.totalLength(tree) != seen.treeBytes()) {
            throw new IllegalArgumentException(Span.totalLength(tree) + " bytes are not the tree of " + seen.size());
        }
        putTree(rows, seen.name(), row.info(), change.join(tree));
        ObjectRows.write(
                rows, seen.name(), new Row(row.superseded(), row.info().with(new Verity.Known(root)), row.content()));
    }

    private static Row versionOf(Rows rows, TreeJob job) {
        return ObjectRows.find(rows, job.name(), job.version())
                .filter(row -> job.isOf(row.info()))
                .orElseThrow(() -> new RefusedException(Refusal.CONDITION_FAILED));
    }

    private static JobRow jobAt(Rows rows, TreeJob seen, ObjectInfo version) {
        return RowFormat.find(rows, key(JOBS, seen.name(), version), JobRow::decode)
                .filter(row -> row.job.equals(seen))
                .orElseThrow(() -> new RefusedException(Refusal.CONDITION_FAILED));
    }

    private static Bytes key(KeyedTable table, ObjectName name, ObjectInfo version) {
        return table.row(name).u64(version.version().stamp()).finish();
    }
}
