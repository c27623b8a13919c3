package io.octavo.cluster.node;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.coordinator.ClusterServices;
import io.octavo.cluster.coordinator.Coordinator;
import io.octavo.cluster.coordinator.StartRefusedException;
import io.octavo.cluster.council.CouncilServices;
import io.octavo.cluster.council.RatisCouncil;
import io.octavo.cluster.disks.DiskServices;
import io.octavo.cluster.transport.VertxNetwork;
import io.octavo.storage.async.Futures;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * What a node stands on: its disks, its place in the map and, in a cluster, its port.
 *
 * @param port null for a lone node
 */
record Footing(
        Coordinator coordinator,
        StateFolder stateFolder,
        @Nullable VertxNetwork port) {
    /** In a cluster, this waits for a majority for as long as it takes. */
    static Footing gain(NodeOptions options, DiskServices services, Background background) {
        ClusterOptions cluster = options.cluster();
        if (cluster == null) {
            Coordinator coordinator = Coordinator.start(options.store(), services, background);
            return new Footing(coordinator, new StateFolder(options, coordinator.disks()), null);
        }
        VertxNetwork port = open(cluster);
        CompletableFuture<StateFolder> state = new CompletableFuture<>();
        ClusterServices member = new ClusterServices(port, cluster.zone(), cluster.peers(), (disks, labels) -> {
            state.complete(new StateFolder(options, disks));
            return RatisCouncil.start(new CouncilServices(
                    disks.node(),
                    port,
                    labels,
                    state.join()::get,
                    services.scheduler(),
                    services.random(),
                    options.deadAfter()));
        });
        try {
            return new Footing(
                    Futures.await(Coordinator.join(options.store(), services, background, member)), state.join(), port);
        } catch (RuntimeException failure) {
            port.close();
            throw failure;
        }
    }

    void close() {
        coordinator.close();
        if (port != null) {
            port.close();
        }
    }

    private static VertxNetwork open(ClusterOptions cluster) {
        try {
            return VertxNetwork.start(cluster.transport());
        } catch (UncheckedIOException | IllegalArgumentException failure) {
            throw new StartRefusedException(String.valueOf(failure.getMessage()), failure);
        }
    }
}
