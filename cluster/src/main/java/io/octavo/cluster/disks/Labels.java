package io.octavo.cluster.disks;

import java.util.concurrent.CompletableFuture;

/** The copy of the map on this node's disks. No method blocks. */
public interface Labels {
    /** The newest copy, with the highest promise. */
    MapCopy newest();

    /** Fails unless the copy has been synced. Writes take effect in the order of the calls. */
    CompletableFuture<Void> write(MapCopy copy);
}
