package io.octavo.cluster.node;

import io.octavo.cluster.coordinator.Coordinator;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.wire.Call;
import io.octavo.cluster.wire.Format;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Errands on the cluster's own connections. */
record PeerErrands(Coordinator coordinator) implements Errands {
    private static final Call<Bytes, Bytes> ERRAND =
            new Call<>(60, "errand", Call.Lane.REQUESTS, Format.BYTES, Format.BYTES);

    @Override
    public NodeId self() {
        return coordinator.self();
    }

    @Override
    public List<NodeId> others() {
        return coordinator.peers().all().stream()
                .filter(peer -> peer.pulse().isPresent())
                .map(peer -> peer.entry().id())
                .toList();
    }

    @Override
    public CompletableFuture<Bytes> send(NodeId node, Bytes question, Duration deadline) {
        return coordinator
                .peers()
                .peer(node)
                .map(peer -> peer.call(ERRAND, question, deadline))
                .orElseGet(() -> CompletableFuture.failedFuture(
                        new StorageException(Fault.UNAVAILABLE, "there is no node " + node)));
    }

    @Override
    public void serve(Function<Bytes, CompletableFuture<Bytes>> handler) {
        coordinator.network().serve(ERRAND, handler);
    }
}
