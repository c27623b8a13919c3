package io.octavo.cluster.simulation;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.content.ContentPolicy;
import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.coordinator.Coordinator;
import io.octavo.cluster.coordinator.StoreOptions;
import io.octavo.cluster.coordinator.StoreStatus;
import io.octavo.cluster.disks.DiskServices;
import io.octavo.cluster.node.NodeStatus;
import io.octavo.cluster.tablet.CheckpointPolicy;
import io.octavo.cluster.tablet.TablesOfFiles;
import io.octavo.cluster.tablet.Tablet;
import io.octavo.cluster.tablet.TabletAuthority;
import io.octavo.cluster.tablet.TabletServices;
import io.octavo.cluster.upkeep.Scrub;
import io.octavo.cluster.upkeep.Upkeep;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.disk.DiskOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/** One life of the store's process, wired as a node is, with policies so small that seconds see all background work. */
final class Server {
    private static final DiskOptions DISKS = new DiskOptions(8 << 20, 1 << 20, 4, 256 << 10);
    private static final CheckpointPolicy CHECKPOINTS = new CheckpointPolicy(1 << 20, 25, Duration.ofSeconds(3));
    static final ContentPolicy CONTENTS =
            new ContentPolicy(4 << 10, 64 << 10, Duration.ofSeconds(2), Duration.ofMillis(700));

    /** One generation of a tablet. */
    record Running(Tablet tablet, ContentTablet contents) {}

    final Coordinator coordinator;
    final Upkeep upkeep;
    final Wiretap wiretap;
    final Background background;
    private final Machine machine;
    final Tenants tenants;

    Server(Machine machine, Rack rack, Setup setup, StoreOptions options, Path stateFolder, Consumer<Running> onBoot) {
        this.machine = machine;
        wiretap = new Wiretap(machine, setup.sabotage());
        background = new Background(machine);
        // No split begins on disks that are nearly full. These are also large enough to prepare room in their journals.
        DiskOptions disks = setup.splits() ? DISKS.withCapacity(1 << 30) : DISKS;
        coordinator = Coordinator.start(
                options,
                new DiskServices(rack, rack, disks, machine, machine.random, setup.deadAfter(), wiretap::tap),
                background);
        BiFunction<TabletAuthority, Path, TabletServices> services = (authority, folder) -> new TabletServices(
                authority, coordinator.blobs(), new TablesOfFiles(), background, () -> folder, CHECKPOINTS);
        tenants = setup.splits()
                ? new SplittingTenants(
                        machine, coordinator, services.apply(coordinator.leases(), stateFolder), setup.sabotage())
                : new BareTenants(machine, coordinator, services, stateFolder, onBoot);
        upkeep = new Upkeep(coordinator, tenants.owners(), background, Duration.ofDays(30));
    }

    /** Throws if a tablet cannot boot, as the start of a node does. */
    void awaitBoot() {
        tenants.awaitBoot();
        upkeep.start();
    }

    /** The generation that takes requests: until the next one serves, that is the one which is being replaced. */
    Optional<Running> running(TabletId id) {
        return ((BareTenants) tenants).running(id);
    }

    NodeStatus status() {
        StoreStatus store = coordinator.status();
        Scrub.Status scrub = upkeep.scrub().status();
        try {
            long lost = tenants.lostBlobs();
            return new NodeStatus(store, List.of(), List.of(), List.of(), lost, scrub, background.activities());
        } catch (StorageException outage) {
            return new NodeStatus(
                    store, List.of(), List.of(outage.getMessage()), List.of(), 0, scrub, background.activities());
        }
    }

    void close() {
        CompletableFuture<?> stopped = CompletableFuture.allOf(upkeep.stop(), tenants.stop());
        machine.run(Duration.ofSeconds(15), stopped::isDone);
        coordinator.close();
    }
}
