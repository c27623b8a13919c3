package io.octavo.cluster.map;

import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** Keeps the cluster map: in the labels of a lone node, or in the council of a cluster. No method blocks. */
public interface MapKeeper {
    /** The last map that this node knows to have taken effect. It never goes back. */
    ClusterMap current();

    /**
     * Changes the map. The edit is given the latest map, may be run more than once, and refuses by throwing. The changes
     * of one node take effect in the order of the calls. One that fails otherwise than by refusing may still take effect.
     *
     * @return the map as this edit left it, once that has taken effect and {@link #current} is at least as new
     */
    CompletableFuture<ClusterMap> change(UnaryOperator<ClusterMap> edit);

    /** Completes once no change of this node that has failed can still come to take effect. */
    CompletableFuture<ClusterMap> settle();

    /** The listener hears of later maps in order, though not of each, and before whoever is waiting for one does. */
    void listen(Consumer<ClusterMap> onEffect);
}
