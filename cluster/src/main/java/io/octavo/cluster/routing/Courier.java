package io.octavo.cluster.routing;

import io.octavo.cluster.map.TabletEntry;
import io.octavo.cluster.request.Request;
import java.util.concurrent.CompletableFuture;

/** Takes a request to a tablet, once. */
public interface Courier {
    /** Neither throws nor waits for a network. It fails as misrouted if the node that it asks does not host the tablet. */
    <R> CompletableFuture<R> deliver(TabletEntry tablet, Request<R> request);
}
