package io.octavo.cluster.simulation;

import io.octavo.cluster.healing.BlobOwner;
import io.octavo.cluster.healing.Owners;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import java.util.concurrent.CompletableFuture;

/** The tablets of one process. */
interface Tenants {
    /** Throws if a tablet cannot boot. */
    void awaitBoot();

    /** Has a later generation of some tablet granted, without a word to the one that runs. */
    void takeOver();

    /** Throws unless the tablet is running. */
    BlobOwner owner(TabletId id);

    Owners owners();

    /** Throws unless all tablets are running. */
    long lostBlobs();

    CompletableFuture<?> stop();

    static StorageException notRunning(TabletId id) {
        return new StorageException(Fault.UNAVAILABLE, "tablet " + id + " is not running");
    }
}
