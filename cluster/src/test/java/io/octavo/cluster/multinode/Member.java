package io.octavo.cluster.multinode;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.client.CatalogClient;
import io.octavo.cluster.content.ContentPolicy;
import io.octavo.cluster.coordinator.ClusterServices;
import io.octavo.cluster.coordinator.Coordinator;
import io.octavo.cluster.coordinator.StoreOptions;
import io.octavo.cluster.disks.DiskServices;
import io.octavo.cluster.hosting.Hosting;
import io.octavo.cluster.hosting.TabletReport;
import io.octavo.cluster.node.Tenants;
import io.octavo.cluster.routing.LinkedOwner;
import io.octavo.cluster.simulation.Rack;
import io.octavo.cluster.split.SplitPolicy;
import io.octavo.cluster.tablet.CheckpointPolicy;
import io.octavo.cluster.tablet.TablesOfFiles;
import io.octavo.cluster.tablet.TabletServices;
import io.octavo.cluster.upkeep.Upkeep;
import io.octavo.cluster.wire.Network;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.disk.DiskOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One node through all its lives: the coordinator, the tablets, upkeep and the catalog's client. */
final class Member {
    private static final int SMALL_OBJECT_BYTES = 1500;
    private static final DiskOptions DISKS = new DiskOptions(32 << 20, 1 << 20, 4, 256 << 10);
    private static final CheckpointPolicy CHECKPOINTS = new CheckpointPolicy(1 << 20, 25, Duration.ofSeconds(5));
    private static final ContentPolicy CONTENTS =
            new ContentPolicy(4 << 10, 64 << 10, Duration.ofSeconds(4), Duration.ofSeconds(1));

    /** The parts of a process that has started. */
    record Running(Coordinator coordinator, Hosting hosting, Upkeep upkeep, Catalog catalog) {}

    final String address;
    final Host host;
    final Rack rack;

    private final Cluster cluster;
    private final String zone;
    private final List<String> peers;
    private final List<Path> disks;
    private final Path stateFolder;
    private @Nullable Running running;
    private boolean alive;

    Member(Cluster cluster, String address, String zone, List<String> peers, Path stateFolder) {
        this.cluster = cluster;
        this.address = address;
        this.zone = zone;
        this.peers = peers;
        this.stateFolder = stateFolder;
        host = new Host(cluster.world, address);
        rack = new Rack(host);
        disks = rack.take(cluster.shape.disksEach());
    }

    Optional<Running> running() {
        return Optional.ofNullable(running);
    }

    boolean isAlive() {
        return alive;
    }

    boolean isAwake() {
        return running != null && !host.isPaused();
    }

    void start() {
        if (!alive) {
            host.chronicle.note(address + " starts");
            alive = true;
            Network port = new Port(cluster.wiring.network.attach(address), host.process());
            host.setTasksMayBlock(true);
            host.spawn(() -> assemble(port));
        }
    }

    void kill(boolean powerCut) {
        if (alive) {
            alive = false;
            running = null;
            cluster.wiring.network.detach(address);
            cluster.assembly.unseat(address);
            cluster.grants.forgetThoseOf(this);
            host.kill();
            rack.crash(powerCut);
        }
    }

    /** As on SIGTERM. The future never completes if the process dies first. */
    CompletableFuture<Void> stop() {
        Running parts = requireNonNull(running);
        running = null;
        CompletableFuture<Void> stopped = new CompletableFuture<>();
        host.spawn(() -> {
            CompletableFuture<Void> left = parts.coordinator
                    .presence()
                    .leave()
                    .thenCompose(_ -> CompletableFuture.allOf(parts.upkeep.stop(), parts.hosting.stop()));
            host.await(CompletableFuture.anyOf(left, host.sleep(Duration.ofSeconds(15))));
            parts.coordinator.close();
            stopped.complete(null);
        });
        return stopped;
    }

    void loseStateFolder() {
        new TablesOfFiles().destroy(stateFolder);
    }

    void wipe() {
        rack.wipe();
        loseStateFolder();
    }

    /** The generation of each tablet that runs here. */
    Map<TabletId, Integer> generations() {
        return running().stream()
                .flatMap(parts -> parts.hosting.reports().stream())
                .filter(report -> report.generation() > 0)
                .collect(Collectors.toMap(TabletReport::id, TabletReport::generation));
    }

    @Override
    public String toString() {
        return address;
    }

    private void assemble(Network port) {
        Background background = new Background(host);
        Coordinator coordinator = host.await(Coordinator.join(
                new StoreOptions(disks, null),
                new DiskServices(
                        rack,
                        rack,
                        DISKS,
                        host,
                        host.random,
                        cluster.shape.deadAfter(),
                        (_, slot) -> cluster.bug.around(slot)),
                background,
                new ClusterServices(
                        port,
                        zone,
                        peers,
                        (local, labels) -> new Councillor(local.node(), cluster.assembly, host, port, labels))));
        host.setTasksMayBlock(false);
        TabletServices services = new TabletServices(
                cluster.grants.watch(this, coordinator.leases()),
                coordinator.blobs(),
                cluster.bug.around(new TablesOfFiles()),
                background,
                () -> stateFolder,
                CHECKPOINTS);
        SplitPolicy splits = new SplitPolicy(cluster.shape.splitBytes(), Long.MAX_VALUE);
        Hosting hosting = new Tenants(coordinator, services, CONTENTS, splits).hosting();
        cluster.bug.afterStart(port, coordinator.self());
        Upkeep upkeep = new Upkeep(coordinator, LinkedOwner.allBehind(hosting.link()), background, Duration.ofDays(30));
        CatalogClient client =
                new CatalogClient(hosting.link(), coordinator.blobs(), host, host.random, SMALL_OBJECT_BYTES, 1L << 30);
        upkeep.start();
        running = new Running(coordinator, hosting, upkeep, client.catalog());
    }
}
