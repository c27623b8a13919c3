package io.octavo.cluster.request;

import io.octavo.cluster.model.BucketId;
import io.octavo.storage.blob.TabletId;
import java.util.List;

/** How a gateway reaches tablets, wherever they run. */
public interface TabletLink {
    /** Holds buckets and keys. */
    TabletId SYSTEM = new TabletId(1);

    /** The tablet that holds a bucket's objects and uploads. */
    TabletId ownerOf(BucketId bucket);

    /** Every tablet that holds objects. */
    List<TabletId> objectTablets();

    /** Blocks for a bounded time. Throws what the request threw, or a {@link io.octavo.storage.blob.StorageException}. */
    <R> R call(TabletId tablet, Request<R> request);
}
