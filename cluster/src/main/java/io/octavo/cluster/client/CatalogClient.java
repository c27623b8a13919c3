package io.octavo.cluster.client;

import io.octavo.cluster.background.Routine;
import io.octavo.cluster.catalog.Adoptions;
import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.decree.Decrees;
import io.octavo.cluster.decree.Escrow;
import io.octavo.cluster.dedup.ChunkIndex;
import io.octavo.cluster.dedup.ChunkReader;
import io.octavo.cluster.dedup.ChunkWriter;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.request.TabletLink;
import io.octavo.storage.async.Scheduler;
import java.util.Objects;
import java.util.random.RandomGenerator;

/** Builds a {@link Catalog} on tablets and groups. */
public final class CatalogClient {
    private final Decrees decrees;
    private final Catalog catalog;
    private final Adoptions adoptions;

    /**
     * @param smallObjectBytes an object of up to this size rides in its journal entry
     * @param bufferBytes bounds the bytes of objects that all uploads and downloads together hold in memory
     */
    public CatalogClient(
            TabletLink tablets,
            BlobStore blobs,
            Scheduler scheduler,
            RandomGenerator random,
            int smallObjectBytes,
            long bufferBytes) {
        Objects.checkIndex(smallObjectBytes, ContentTablet.PIECE_BYTES_MAX + 1);
        Renewals renewals = new Renewals(tablets);
        // It has nothing to do without transfers, and ends with the scheduler.
        new Routine("Renewing the transfers", scheduler, ContentTablet.RENEWAL_INTERVAL, renewals::step).start();
        ChunkIndex index = new ChunkIndex(tablets, scheduler);
        DataPath path = new DataPath(
                tablets,
                blobs,
                scheduler,
                new Escrow(tablets, scheduler, random),
                renewals,
                new BufferBudget(bufferBytes),
                new ChunkWriter(index, blobs, scheduler),
                new ChunkReader(index, blobs, scheduler),
                smallObjectBytes);
        decrees = new Decrees(tablets);
        adoptions = new AdoptionClient(path);
        catalog = new Catalog(
                new KeyClient(tablets),
                new UserClient(tablets),
                new MasterKeyClient(tablets),
                new BucketClient(tablets),
                new ObjectClient(path, false),
                new UploadClient(tablets, scheduler, random));
    }

    public Catalog catalog() {
        return catalog;
    }

    public Adoptions adoptions() {
        return adoptions;
    }

    /** Finishes the deletions of buckets, and the changes of their rules, that a crash or an outage cut short. */
    public void finishBucketDeletions() {
        decrees.finishAll();
    }
}
