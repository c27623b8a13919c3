package io.octavo.cluster.client;

import io.octavo.cluster.bao.Frontier;
import io.octavo.cluster.bao.Subtree;
import io.octavo.cluster.bao.TreeBuilder;
import io.octavo.cluster.blake3.Hash;
import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.content.NewContent;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.digest.Verity;
import io.octavo.cluster.keyed.ObjectRequests;
import io.octavo.cluster.keyed.TreeJob;
import io.octavo.cluster.keyed.TreeRequests;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.RefusedException;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Encoder;
import java.time.Instant;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A draft that builds the BLAKE3 tree of its bytes on the way. A small tree is committed with the object. A larger one
 * goes into blobs, and follows in a commit of its own; if that fails, the object is hashed in the background.
 */
final class HashingDraft implements Draft {
    private static final Logger LOG = LoggerFactory.getLogger(HashingDraft.class);

    private final DataPath path;
    private final ContentDraft data;
    private final BlobDraft tree;
    private final TreeBuilder builder = new TreeBuilder(Subtree.GROUP_BYTES, Frontier.START);
    private @Nullable Borrowed borrowed;

    /** The hash and the tree of an object that is copied whole. */
    private record Borrowed(Hash root, Download tree) {}

    HashingDraft(DataPath path, ContentDraft data, long expectedLength) {
        this.path = path;
        this.data = data;
        tree = new BlobDraft(path, data.name(), expectedLength < 0 ? -1 : treeBytes(expectedLength));
    }

    @Override
    public long length() {
        return data.length();
    }

    @Override
    public void write(Bytes bytes) {
        requireNoCopy();
        data.write(bytes);
        hash(bytes);
    }

    /** The whole of a hashed object brings its tree along, and nothing may follow it. Any other range is read. */
    @Override
    public void share(Download source, long offset, long count) {
        requireNoCopy();
        ObjectInfo info = source.info();
        if (length() == 0 && count == info.size() && info.verity() instanceof Verity.Known(Hash root)) {
            borrowed = BlobDownload.openTree(path, ((BlobDownload) source).name(), info)
                    .map(open -> new Borrowed(root, open))
                    .orElse(null);
        }
        data.share(source, offset, count);
        if (borrowed == null) {
            source.read(offset, count, this::hash);
        }
    }

    ObjectInfo put(Attributes attributes, Digests digests, Condition condition) {
        Hash root = borrowed == null ? builder.finish() : borrowed.root;
        Function<NewContent, ObjectRequests.Put> put =
                content -> new ObjectRequests.Put(data.name(), content, attributes, digests, condition);
        if (treeIsInline()) {
            Bytes inline = inlineTree();
            return data.commit(content ->
                    inline == null ? put.apply(content) : new TreeRequests.PutHashed(put.apply(content), root, inline));
        }
        ObjectInfo object = data.commit(put::apply);
        return object.verity() instanceof Verity.Pending(Bytes job) && commitTree(object, job, root)
                ? object.with(new Verity.Known(root))
                : object;
    }

    @Override
    public void close() {
        try (data;
                tree) {
            if (borrowed != null) {
                borrowed.tree.close();
            }
        }
    }

    private void hash(Bytes bytes) {
        builder.update(bytes);
        if (!treeIsInline()) {
            tree.write(builder.takeTree());
        }
    }

    /** Null if it is to be borrowed and cannot be read. */
    private @Nullable Bytes inlineTree() {
        if (borrowed == null) {
            return builder.takeTree();
        }
        Encoder read = new Encoder();
        try {
            borrowed.tree.read(0, treeBytes(length()), read::raw);
            return read.finish();
        } catch (StorageException failure) {
            LOG.debug("A copy is left to be hashed in the background", failure);
            return null;
        }
    }

    private boolean commitTree(ObjectInfo object, Bytes id, Hash root) {
        TreeJob job = new TreeJob(data.name(), object.version().id(), id, object.size(), Frontier.START, Instant.EPOCH);
        try {
            if (borrowed == null) {
                tree.write(builder.takeTree());
            } else {
                tree.share(borrowed.tree, 0, job.treeBytes());
            }
            tree.commit(content -> new TreeRequests.Finish(job, content, root));
            return true;
        } catch (RefusedException _) {
            // The background has been faster, or the object has gone. The hash is that of its bytes all the same.
            return true;
        } catch (StorageException failure) {
            LOG.debug("An object is left to be hashed in the background", failure);
            return false;
        }
    }

    private boolean treeIsInline() {
        return treeBytes(length()) <= TreeRequests.INLINE_BYTES_MAX;
    }

    private void requireNoCopy() {
        if (borrowed != null) {
            throw new IllegalStateException("nothing can follow a copy that brings its tree along");
        }
    }

    private static long treeBytes(long size) {
        return Subtree.root(size, Subtree.GROUP_BYTES).treeBytes();
    }
}
