package io.octavo.cluster.request;

import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.TabletId;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** How tablets are reached, wherever they run. */
public interface TabletLink {
    /**
     * Never waits for a network, though a query of a local tablet runs on the caller's thread. The future completes in a
     * bounded time, and fails with what the request threw or with a {@link io.octavo.storage.blob.StorageException}.
     */
    <R> CompletableFuture<R> send(Request<R> request);

    /** The same, blocking. */
    default <R> R call(Request<R> request) {
        return Futures.await(send(request));
    }

    /** Every tablet that is known to hold objects. */
    List<TabletId> objectTablets();
}
