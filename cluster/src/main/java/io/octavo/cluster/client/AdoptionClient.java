package io.octavo.cluster.client;

import io.octavo.cluster.bao.Frontier;
import io.octavo.cluster.blake3.Hash;
import io.octavo.cluster.catalog.Adoptions;
import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.digest.Verity;
import io.octavo.cluster.keyed.ObjectRequests;
import io.octavo.cluster.keyed.OriginRequests;
import io.octavo.cluster.keyed.TreeJob;
import io.octavo.cluster.keyed.TreeRequests;
import io.octavo.cluster.lock.Lock;
import io.octavo.cluster.model.Arrival;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.Bucket;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.Listing;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.Refusal;
import io.octavo.cluster.model.RefusedException;
import io.octavo.cluster.model.UploadPart;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.version.Origin;
import io.octavo.storage.bytes.Bytes;
import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Versions that come from a template or from another bucket. */
record AdoptionClient(DataPath path) implements Adoptions {

    @Override
    public void adopt(Draft draft, Origin origin, Arrival arrival) {
        commit((ContentDraft) draft, origin, arrival);
    }

    @Override
    public void share(Download source, ObjectName from, Bucket to, Origin origin) {
        ObjectInfo original = source.info();
        Attributes had = original.attributes();
        List<UploadPart> parts =
                original.partCount() == 0 ? List.of() : path.tablets().call(new ObjectRequests.Parts(from, original));
        ObjectInfo version = new ObjectInfo(
                original.version(),
                original.size(),
                original.modified(),
                original.digests(),
                new Attributes(
                        to.owner(), had.headers(), had.metadata(), had.tags(), null, Lock.NONE, had.encryption()),
                parts.isEmpty() ? null : original.uploadId(),
                parts.size(),
                null);
        ObjectName name = new ObjectName(to.id(), from.key());
        ObjectInfo adopted;
        long length = original.storedSize();
        path.blobs().requireRoom();
        try (BlobDraft draft = new BlobDraft(path, name, length)) {
            draft.shareAll(source, length);
            adopted = commit(draft, origin, new Arrival(version, parts));
        }
        if (adopted != null
                && adopted.verity() instanceof Verity.Pending(Bytes job)
                && original.verity() instanceof Verity.Known(Hash root)) {
            TreeJob hashing =
                    new TreeJob(name, adopted.version().id(), job, adopted.size(), Frontier.START, Instant.EPOCH);
            BlobDownload.openTree(path, from, original).ifPresent(tree -> shareTree(tree, hashing, root));
        }
    }

    @Override
    public Listing<ObjectSummary> listOwn(
            BucketId bucket, ListQuery query, boolean versions, @Nullable VersionId afterVersion) {
        return Listings.list(
                path.tablets(),
                bucket,
                query,
                (point, rest) -> new OriginRequests.ListOwn(point, rest, versions, afterVersion));
    }

    private void shareTree(Download tree, TreeJob job, Hash root) {
        try (tree;
                BlobDraft draft = new BlobDraft(path, job.name(), job.treeBytes())) {
            draft.shareAll(tree, job.treeBytes());
            unlessOvertaken(() -> draft.commit(content -> new TreeRequests.Finish(job, content, root)));
        }
    }

    private static @Nullable ObjectInfo commit(ContentDraft draft, Origin origin, Arrival arrival) {
        return unlessOvertaken(
                () -> draft.commit(content -> new OriginRequests.Adopt(draft.name(), content, origin, arrival)));
    }

    private static <R> @Nullable R unlessOvertaken(Supplier<R> commit) {
        try {
            return commit.get();
        } catch (RefusedException refused) {
            if (refused.refusal() != Refusal.CONDITION_FAILED) {
                throw refused;
            }
            return null;
        }
    }
}
