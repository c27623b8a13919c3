package io.octavo.cluster.client;

import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.catalog.StoredObjects;
import io.octavo.cluster.digest.Digests;
import io.octavo.cluster.keyed.AppendRequests;
import io.octavo.cluster.keyed.ObjectRequests;
import io.octavo.cluster.keyed.TreeRequests;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.Listing;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.UploadPart;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.version.Amendment;
import io.octavo.cluster.version.Deletion;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Objects, named in tablets and stored in groups. */
record ObjectClient(DataPath path, boolean inChunks) implements StoredObjects {
    @Override
    public StoredObjects deduplicating() {
        return new ObjectClient(path, true);
    }

    @Override
    public ContentDraft draft(ObjectName name, long length) {
        // Before the first byte is asked for, so that a client does not send a body in vain.
        path.blobs().requireRoom();
        boolean isSmall = 0 <= length && length <= path.smallObjectBytes();
        return inChunks && !isSmall ? new ChunkDraft(path, name, length) : new BlobDraft(path, name, length);
    }

    @Override
    public Draft hashingDraft(ObjectName name, long length) {
        return new HashingDraft(path, draft(name, length), length);
    }

    @Override
    public ObjectInfo put(Draft draft, Attributes attributes, Digests digests, Condition condition) {
        if (draft instanceof HashingDraft hashing) {
            return hashing.put(attributes, digests, condition);
        }
        ContentDraft own = (ContentDraft) draft;
        return own.commit(content -> new ObjectRequests.Put(own.name(), content, attributes, digests, condition));
    }

    @Override
    public Optional<ObjectInfo> head(ObjectName name, @Nullable VersionId version) {
        return path.tablets().call(new ObjectRequests.Head(name, version));
    }

    @Override
    public Optional<Download> open(ObjectName name, @Nullable VersionId version) {

        return path.tablets()
                .call(new ObjectRequests.Open(name, version))
                .map(object -> new BlobDownload(path, name, object));
    }

    @Override
    public Optional<Download> openTree(ObjectName name, ObjectInfo version) {
        return BlobDownload.openTree(path, name, version);
    }

    @Override
    public Optional<ObjectInfo> findToAppend(ObjectName name, long offset, Condition condition) {
        return path.tablets().call(new AppendRequests.Inspect(name, offset, condition));
    }

    @Override
    public ObjectInfo append(Draft draft, ObjectInfo seen, Digests digests, Condition condition) {
        ContentDraft own = (ContentDraft) draft;
        return own.commit(content -> new AppendRequests.Append(own.name(), seen, content, digests, condition));
    }

    @Override
    public void rebuildTree(ObjectName name, ObjectInfo version) {
        path.tablets().call(new TreeRequests.Enqueue(name, version.version().id(), version.verity()));
    }

    @Override
    public List<UploadPart> parts(ObjectName name, ObjectInfo object) {
        return path.tablets().call(new ObjectRequests.Parts(name, object));
    }

    @Override
    public void amend(ObjectName name, ObjectInfo version, Amendment amendment) {
        path.tablets().call(new ObjectRequests.Amend(name, version, amendment));
    }

    @Override
    public List<Deletion.Outcome> delete(BucketId bucket, List<Deletion> deletions) {
        SortedMap<Integer, Deletion.Outcome> outcomes = new TreeMap<>();
        while (outcomes.size() < deletions.size()) {
            List<Integer> left = IntStream.range(0, deletions.size())
                    .filter(index -> !outcomes.containsKey(index))
                    .boxed()
                    .toList();
            Iterator<Optional<Deletion.Outcome>> answers = path.tablets()
                    .call(new ObjectRequests.Delete(
                            bucket, left.stream().map(deletions::get).toList()))
                    .iterator();
            left.forEach(index -> answers.next().ifPresent(outcome -> outcomes.put(index, outcome)));
        }
        return List.copyOf(outcomes.values());
    }

    @Override
    public Listing<ObjectSummary> list(BucketId bucket, ListQuery query) {
        return Listings.list(path.tablets(), bucket, query, ObjectRequests.ListPage::new);
    }

    @Override
    public Listing<ObjectSummary> listVersions(BucketId bucket, ListQuery query, @Nullable VersionId afterVersion) {
        return Listings.list(
                path.tablets(),
                bucket,
                query,
                (point, rest) -> new ObjectRequests.ListVersions(point, rest, afterVersion));
    }
}
