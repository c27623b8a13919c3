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
import io.octavo.cluster.request.ObjectRequests;
import io.octavo.cluster.request.Request;
import io.octavo.storage.blob.TabletId;
import java.util.List;
import java.util.Optional;

/** Objects, named in tablets and stored in groups. */
record ObjectClient(DataPath path) implements StoredObjects {
    @Override
    public Draft draft(ObjectName name, long length) {
        return new BlobDraft(path, name, length);
    }

    @Override
    public ObjectInfo put(Draft draft, Attributes attributes, Digests digests, Condition condition) {
        BlobDraft own = (BlobDraft) draft;
        return own.commit(content -> new ObjectRequests.Put(own.name(), content, attributes, digests, condition));
    }

    @Override
    public Optional<ObjectInfo> head(ObjectName name) {
        return call(name.bucket(), new ObjectRequests.Head(name));
    }

    @Override
    public Optional<Download> open(ObjectName name) {
        TabletId tablet = path.tablets().ownerOf(name.bucket());
        return path.tablets()
                .call(tablet, new ObjectRequests.Open(name))
                .map(object -> new BlobDownload(path, tablet, object));
    }

    @Override
    public List<UploadPart> parts(ObjectName name, ObjectInfo object) {
        return call(name.bucket(), new ObjectRequests.Parts(name, object));
    }

    @Override
    public void delete(ObjectName name, Condition condition) {
        call(name.bucket(), new ObjectRequests.Delete(name.bucket(), List.of(name.key()), condition));
    }

    @Override
    public void deleteAll(BucketId bucket, List<String> keys) {
        call(bucket, new ObjectRequests.Delete(bucket, keys, Condition.NONE));
    }

    @Override
    public Listing<ObjectSummary> list(BucketId bucket, ListQuery query) {
        return call(bucket, new ObjectRequests.ListPage(bucket, query));
    }

    private <R> R call(BucketId bucket, Request<R> request) {
        return path.tablets().call(path.tablets().ownerOf(bucket), request);
    }
}
