package io.octavo.cluster.map;

import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** The keeper of a cluster's map, as one node sees it. Every future completes within a few seconds. */
public interface Council extends MapKeeper {
    /** Whether this node leads, as far as it knows. Two may think so for a moment. */
    boolean leads();

    /**
     * A linearizable read. It completes once {@link #current} is at least as new as every map that had taken effect when
     * it was called, and fails while this node is cut off from the majority.
     */
    CompletableFuture<ClusterMap> confirm();

    /** Names the nodes that should not lead, until the next call. A leader among them hands over if it can. */
    default void shun(Set<NodeId> slow) {}

    /** The reign under which the current map is kept, for the label of a new disk. */
    long reign();

    /** Completes when this node has let go of its files. */
    CompletableFuture<Void> stop();
}
