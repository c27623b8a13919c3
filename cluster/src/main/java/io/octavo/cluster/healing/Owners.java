package io.octavo.cluster.healing;

import io.octavo.storage.blob.TabletId;
import java.util.concurrent.CompletableFuture;

/** Finds the judges of blobs. */
public interface Owners {
    /** The tablet, on whichever node it runs. The future fails while it does not. */
    CompletableFuture<BlobOwner> of(TabletId tablet);
}
