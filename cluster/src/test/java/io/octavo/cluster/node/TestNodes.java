package io.octavo.cluster.node;

import static org.awaitility.Awaitility.await;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.client.CatalogClient;
import io.octavo.cluster.content.ContentPolicy;
import io.octavo.cluster.coordinator.ClusterServices;
import io.octavo.cluster.coordinator.Coordinator;
import io.octavo.cluster.coordinator.StoreOptions;
import io.octavo.cluster.coordinator.StoreStatus;
import io.octavo.cluster.council.CouncilServices;
import io.octavo.cluster.council.RatisCouncil;
import io.octavo.cluster.council.raft.Pace;
import io.octavo.cluster.disks.DiskServices;
import io.octavo.cluster.disks.FilePlaces;
import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.hosting.Hosting;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.cluster.routing.LinkedOwner;
import io.octavo.cluster.split.SplitPolicy;
import io.octavo.cluster.tablet.CheckpointPolicy;
import io.octavo.cluster.tablet.TabletServices;
import io.octavo.cluster.upkeep.Upkeep;
import io.octavo.cluster.wire.MemoryNetwork;
import io.octavo.cluster.wire.Network;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.SystemScheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.disk.DiskOptions;
import io.octavo.storage.sim.MemoryTables;
import io.octavo.storage.table.RocksTables;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.awaitility.core.ConditionFactory;

/** Nodes with real folders and Ratis, on a network in memory. Each has one disk, and its address is its name. */
final class TestNodes implements AutoCloseable {
    private static final Pace PACE = new Pace(Duration.ofMillis(400), 1024);
    private static final Duration NEVER = Duration.ofHours(1);

    /** The parts of a node that has started. */
    record Running(String address, Coordinator coordinator, Hosting hosting, Upkeep upkeep, Catalog catalog) {
        boolean leads() {
            return coordinator.keeper().leads();
        }

        StoreStatus status() {
            return coordinator.status();
        }
    }

    private final SystemScheduler scheduler = new SystemScheduler();
    private final Random random = new Random(1);
    private final List<Running> started = new CopyOnWriteArrayList<>();
    private final RocksTables tables = new RocksTables(16 << 20);
    private final Path root;

    final MemoryNetwork network = new MemoryNetwork(scheduler, new Random(2));

    TestNodes(Path root) {
        this.root = root;
    }

    static ConditionFactory soon() {
        return await().atMost(Duration.ofSeconds(60)).pollInterval(Duration.ofMillis(20));
    }

    /** On a machine that is busy enough, any single call may run out of time. */
    static <T> T eventually(Callable<T> call) {
        return soon().ignoreExceptionsMatching(Fault.UNAVAILABLE::isOf).until(call, _ -> true);
    }

    static void eventuallyDone(Callable<CompletableFuture<?>> command) {
        eventually(() -> Futures.await(command.call().thenApply(_ -> command)));
    }

    /** Starts "n1" and so on, and waits until all call the cluster healthy. */
    List<Running> found(int count, Species species) {
        List<String> founders =
                IntStream.rangeClosed(1, count).mapToObj(index -> "n" + index).toList();
        List<Running> nodes = Futures.await(Futures.all(
                founders.stream().map(name -> start(name, founders, species)).toList()));
        awaitHealthy(nodes);
        return nodes;
    }

    void awaitHealthy(List<Running> nodes) {
        soon().until(() -> nodes.stream()
                .allMatch(node -> node.coordinator.map().tablets().stream().anyMatch(TabletEntry::started)
                        && node.status().isAvailable()
                        && node.status().isHealthy()));
    }

    CompletableFuture<Running> start(String address, List<String> peers, Species species) {
        Path home = root.resolve(address);
        Network port = network.attach(address);
        Background background = new Background(scheduler);
        DiskServices disks = new DiskServices(
                new FilePlaces(home.resolve("indexes"), scheduler),
                new MemoryTables(),
                DiskOptions.DEFAULT,
                scheduler,
                random,
                NEVER);
        ClusterServices cluster = new ClusterServices(
                port,
                "",
                peers,
                (local, labels) -> RatisCouncil.start(
                        new CouncilServices(local.node(), port, labels, () -> home, scheduler, random, NEVER), PACE));
        return Coordinator.join(new StoreOptions(List.of(home.resolve("disk")), species), disks, background, cluster)
                .thenApplyAsync(coordinator -> assemble(address, coordinator, background), scheduler);
    }

    void kill(Running node) {
        started.remove(node);
        end(node).join();
    }

    @Override
    public void close() {
        Futures.all(started.stream().map(this::end).toList()).join();
        scheduler.close();
        tables.close();
    }

    private CompletableFuture<Void> end(Running node) {
        network.detach(node.address);
        return CompletableFuture.allOf(
                node.upkeep.stop(),
                node.hosting.stop(),
                CompletableFuture.runAsync(node.coordinator::close, scheduler));
    }

    private Running assemble(String address, Coordinator coordinator, Background background) {
        TabletServices services = new TabletServices(
                coordinator.leases(),
                coordinator.blobs(),
                tables,
                background,
                () -> root.resolve(address),
                CheckpointPolicy.DEFAULT);
        Hosting hosting = new Tenants(coordinator, services, ContentPolicy.DEFAULT, SplitPolicy.DEFAULT).hosting();
        Upkeep upkeep = new Upkeep(coordinator, LinkedOwner.allBehind(hosting.link()), background, Duration.ofDays(30));
        upkeep.start();
        Catalog catalog =
                new CatalogClient(hosting.link(), coordinator.blobs(), scheduler, random, 1024, 64 << 20).catalog();
        Running node = new Running(address, coordinator, hosting, upkeep, catalog);
        started.add(node);
        return node;
    }
}
