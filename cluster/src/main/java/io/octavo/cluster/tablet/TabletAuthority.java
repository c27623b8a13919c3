package io.octavo.cluster.tablet;

import io.octavo.storage.blob.TabletId;
import java.util.concurrent.CompletableFuture;

/** Grants the right to run a tablet. The coordinator stands behind it. No method blocks. */
public interface TabletAuthority {
    /** Durably takes a generation that no one has had before. */
    CompletableFuture<Tenure> acquire(TabletId tablet);

    /** Durably notes that the tablet has a journal, so that finding none is never again taken for a new tablet. */
    CompletableFuture<Void> markStarted(TabletId tablet);
}
