package io.octavo.cluster.tablet;

import java.util.concurrent.CompletableFuture;

/** The time in which no other owner of a tablet can serve. */
public interface Lease {
    /** Completes when every earlier owner's lease has run out. */
    CompletableFuture<Void> begun();

    /** Whether the lease holds now, by a monotonic clock. */
    boolean holds();
}
