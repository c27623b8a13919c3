package io.octavo.cluster.client;

import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.request.TabletLink;
import java.time.InstantSource;
import java.util.Objects;
import java.util.random.RandomGenerator;

/** Builds a {@link Catalog} on tablets and groups. */
public final class CatalogClient {
    private final BucketClient buckets;
    private final Catalog catalog;

    /**
     * @param smallObjectBytes an object of up to this size rides in its journal entry
     * @param bufferBytes bounds the bytes of objects that all uploads and downloads together hold in memory
     */
    public CatalogClient(
            TabletLink tablets,
            BlobStore blobs,
            InstantSource clock,
            RandomGenerator random,
            int smallObjectBytes,
            long bufferBytes) {
        Objects.checkIndex(smallObjectBytes, ContentTablet.PIECE_BYTES_MAX + 1);
        DataPath path = new DataPath(tablets, blobs, new BufferBudget(bufferBytes), smallObjectBytes);
        buckets = new BucketClient(tablets);
        catalog = new Catalog(
                new KeyClient(tablets),
                new UserClient(tablets),
                new MasterKeyClient(tablets),
                buckets,
                new ObjectClient(path),
                new UploadClient(tablets, clock, random));
    }

    public Catalog catalog() {
        return catalog;
    }

    /** Finishes the deletions of buckets that a crash or an outage cut short. */
    public void finishBucketDeletions() {
        buckets.finishDeletions();
    }
}
