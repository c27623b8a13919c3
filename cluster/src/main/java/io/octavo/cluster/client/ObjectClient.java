package io.octavo.cluster.client;

import io.octavo.cluster.catalog.Download;
import io.octavo.cluster.catalog.Draft;
import io.octavo.cluster.catalog.StoredObjects;
import io.octavo.cluster.model.Attributes;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.Condition;
import io.octavo.cluster.model.Digests;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.Listing;
import io.octavo.cluster.model.ObjectInfo;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.model.ObjectSummary;
import io.octavo.cluster.model.UploadPart;
import io.octavo.cluster.model.VersionId;
import io.octavo.cluster.request.ObjectRequests;
import io.octavo.cluster.version.Amendment;
import io.octavo.cluster.version.Deletion;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Objects, named in tablets and stored in groups. */
record ObjectClient(DataPath path) implements StoredObjects {
    @Override
    public Draft draft(ObjectName name, long length) {
        // Before the first byte is asked for, so that a client does not send a body in vain.
        path.blobs().requireRoom();
        return new BlobDraft(path, name, length);
    }

    @Override
    public ObjectInfo put(Draft draft, Attributes attributes, Digests digests, Condition condition) {
        BlobDraft own = (BlobDraft) draft;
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
    public List<UploadPart> parts(ObjectName name, ObjectInfo object) {
        return path.tablets().call(new ObjectRequests.Parts(name, object));
    }

    @Override
    public void amend(ObjectName name, ObjectInfo version, Amendment amendment) {
        path.tablets().call(new ObjectRequests.Amend(name, version, amendment));
    }

    @Override
    public List<Deletion.Outcome> delete(BucketId bucket, List<Deletion> deletions) {
        return path.tablets().call(new ObjectRequests.Delete(bucket, deletions));
    }

    @Override
    public Listing<ObjectSummary> list(BucketId bucket, ListQuery query) {
        return path.tablets().call(new ObjectRequests.ListPage(bucket, query));
    }

    @Override
    public Listing<ObjectSummary> listVersions(BucketId bucket, ListQuery query, @Nullable VersionId afterVersion) {
        return path.tablets().call(new ObjectRequests.ListVersions(bucket, query, afterVersion));
    }
}
