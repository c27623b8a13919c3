package io.octavo.cluster.keyed;

import io.octavo.cluster.bao.Frontier;
import io.octavo.cluster.bao.Subtree;
import io.octavo.cluster.digest.Verity;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.VersionId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.time.Instant;

/**
 * A version whose tree is still to be built, and how far that has come.
 *
 * @param due no step is taken before this
 */
public record TreeJob(ObjectName name, VersionId version, Bytes id, long size, Frontier frontier, Instant due) {
    public static TreeJob decode(Decoder in) {
        return new TreeJob(
                new ObjectName(new BucketId(in.varint()), in.string()),
                new VersionId(in.u64()),
                in.bytes(),
                in.varint(),
                Frontier.decode(in),
                Instant.ofEpochMilli(in.varint()));
    }

    public void encode(Encoder out) {
        out.varint(name.bucket().value()).string(name.key()).u64(version.stamp());
        frontier.encode(out.bytes(id).varint(size));
        out.varint(due.toEpochMilli());
    }

    /** Whether this is the version that it is about, and that still waits for it. */
    public boolean isOf(ObjectInfo found) {
        return new Verity.Pending(id).equals(found.verity());
    }

    public long treeBytes() {
        return Subtree.root(size, Subtree.GROUP_BYTES).treeBytes();
    }

    public long bytesLeft() {
        return size - frontier.done();
    }

    TreeJob at(Frontier reached) {
        return new TreeJob(name, version, id, size, reached, due);
    }
}
