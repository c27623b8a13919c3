package io.octavo.cluster.simulation;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.content.ContentPolicy;
import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.content.NoLenders;
import io.octavo.cluster.coordinator.Coordinator;
import io.octavo.cluster.coordinator.StoreOptions;
import io.octavo.cluster.coordinator.StoreStatus;
import io.octavo.cluster.disks.DiskServices;
import io.octavo.cluster.healing.BlobOwner;
import io.octavo.cluster.node.NodeStatus;
import io.octavo.cluster.tablet.CheckpointPolicy;
import io.octavo.cluster.tablet.Tablet;
import io.octavo.cluster.tablet.TabletHost;
import io.octavo.cluster.tablet.TabletServices;
import io.octavo.cluster.upkeep.Scrub;
import io.octavo.cluster.upkeep.Upkeep;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.disk.DiskOptions;
import io.octavo.storage.sim.MemoryTables;
import io.octavo.storage.table.Table;
import io.octavo.storage.table.Tables;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** One life of the store's process, wired as a node is, with policies so small that seconds see all background work. */
final class Server {
    private static final DiskOptions DISKS = new DiskOptions(8 << 20, 1 << 20, 4, 256 << 10);
    private static final CheckpointPolicy CHECKPOINTS = new CheckpointPolicy(1 << 20, 25, Duration.ofSeconds(3));
    private static final ContentPolicy CONTENTS =
            new ContentPolicy(4 << 10, 64 << 10, Duration.ofSeconds(2), Duration.ofMillis(700));

    /** One generation of a tablet. */
    record Running(Tablet tablet, ContentTablet contents) {}

    /** As with RocksDB, a tablet's table is what the files in its folder say. */
    private static final class TablesOfFiles implements Tables {
        @Override
        public Table open(Path folder) {
            return new MemoryTables().open(folder);
        }

        @Override
        public void destroy(Path folder) {
            new MemoryTables().destroy(folder);
        }

        @Override
        public boolean isImmutable(String fileName) {
            return new MemoryTables().isImmutable(fileName);
        }
    }

    final Coordinator coordinator;
    final Upkeep upkeep;
    final Wiretap wiretap;
    final Background background;
    private final Machine machine;
    private final Path stateFolder;
    private final Leases leases;
    private final Consumer<Running> onBoot;
    private final Map<TabletId, TabletHost<Running>> hosts = new TreeMap<>();
    private final Map<TabletId, Running> zombies = new HashMap<>();
    private final Set<TabletId> bootedInThisLife = new HashSet<>();
    private int takeovers;

    Server(Machine machine, Rack rack, Setup setup, StoreOptions options, Path stateFolder, Consumer<Running> onBoot) {
        this.machine = machine;
        this.stateFolder = stateFolder;
        this.onBoot = onBoot;
        wiretap = new Wiretap(machine, setup.sabotage());
        background = new Background(machine);
        coordinator = Coordinator.start(
                options,
                new DiskServices(rack, rack, DISKS, machine, machine.random, setup.deadAfter(), wiretap::tap),
                background);
        leases = new Leases(coordinator.leases(), machine);
        coordinator.map().tablets().forEach(tablet -> host(tablet.id()));
        upkeep = new Upkeep(
                coordinator,
                id -> Futures.attempt(() -> CompletableFuture.completedFuture(owner(id))),
                background,
                Duration.ofDays(30));
    }

    /** Throws if a tablet cannot boot, as the start of a node does. */
    void awaitBoot() {
        hosts.values().forEach(host -> machine.await(host.current()));
        upkeep.start();
    }

    /** The generation that takes requests: until the next one serves, that is the one which is being replaced. */
    Optional<Running> running(TabletId id) {
        return booted(id).or(() -> Optional.ofNullable(zombies.get(id)));
    }

    /** Boots the next generation as another node would, while the running one knows nothing and goes on writing. */
    void takeOver(TabletId id) {
        Running zombie = booted(id).orElse(null);
        if (zombie == null) {
            return;
        }
        TabletHost<Running> old = hosts.get(id);
        Duration lease = machine.upTo(Duration.ofSeconds(1));
        leases.extend(zombie.tablet, lease);
        zombies.put(id, zombie);
        machine.schedule(lease.multipliedBy(2), () -> zombie.tablet.stop("it has learned of its successor"));
        var _ = zombie.tablet.ended().thenCompose(_ -> old.stop());
        takeovers++;
        host(id);
    }

    NodeStatus status() {
        StoreStatus store = coordinator.status();
        Scrub.Status scrub = upkeep.scrub().status();
        try {
            long lost = 0;
            for (TabletId id : hosts.keySet()) {
                lost += booted(id).orElseThrow(() -> notRunning(id)).contents.lostBlobs();
            }
            return new NodeStatus(store, List.of(), List.of(), List.of(), lost, scrub, background.activities());
        } catch (StorageException outage) {
            return new NodeStatus(
                    store, List.of(), List.of(outage.getMessage()), List.of(), 0, scrub, background.activities());
        }
    }

    BlobOwner owner(TabletId id) {
        return running(id).orElseThrow(() -> notRunning(id)).contents.owner();
    }

    void close() {
        CompletableFuture<?> stopped = CompletableFuture.allOf(
                Stream.concat(Stream.of(upkeep.stop()), hosts.values().stream().map(TabletHost::stop))
                        .toArray(CompletableFuture<?>[]::new));
        machine.run(Duration.ofSeconds(15), stopped::isDone);
        coordinator.close();
    }

    private Optional<Running> booted(TabletId id) {
        CompletableFuture<Running> current = hosts.get(id).current();
        return current.state() == Future.State.SUCCESS ? Optional.of(current.join()) : Optional.empty();
    }

    private void host(TabletId id) {
        Path folder = stateFolder.resolve("owner-" + takeovers);
        TabletServices services = new TabletServices(
                leases, coordinator.blobs(), new TablesOfFiles(), background, () -> folder, CHECKPOINTS);
        hosts.put(id, TabletHost.start(services, id, tablet -> {
            Running running = new Running(
                    tablet, new ContentTablet(tablet, coordinator.blobs(), new NoLenders(), background, CONTENTS));
            if (bootedInThisLife.add(id)) {
                var _ = running.contents.lapseEarlierReservations();
            }
            onBoot.accept(running);
            return running;
        }));
    }

    private static StorageException notRunning(TabletId id) {
        return new StorageException(Fault.UNAVAILABLE, "tablet " + id + " is not running");
    }
}
