package io.octavo.cluster.node;

import io.octavo.cluster.map.NodeId;
import io.octavo.storage.bytes.Bytes;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Carries what the gateways of a cluster ask of each other, without knowing what it means. No method blocks. */
public interface Errands {
    NodeId self();

    /** The other nodes that are up. */
    List<NodeId> others();

    /** Fails with a {@link io.octavo.storage.blob.StorageException}, at once if that node is down. */
    CompletableFuture<Bytes> send(NodeId node, Bytes question, Duration deadline);

    /** The handler runs on the network's threads. */
    void serve(Function<Bytes, CompletableFuture<Bytes>> handler);
}
