package io.octavo.cluster.council;

import io.octavo.cluster.disks.MapCopy;
import java.util.concurrent.CompletableFuture;

/** The labels of this node's disks, which keep the map when the state folder is lost. */
public interface Labels {
    MapCopy newest();

    /** Writes take effect in order. One fails unless it is synced. */
    CompletableFuture<Void> write(MapCopy copy);
}
