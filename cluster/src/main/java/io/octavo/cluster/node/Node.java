package io.octavo.cluster.node;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.background.Progress;
import io.octavo.cluster.background.Routine;
import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.client.CatalogClient;
import io.octavo.cluster.client.Expiry;
import io.octavo.cluster.client.LossReport;
import io.octavo.cluster.content.ContentPolicy;
import io.octavo.cluster.coordinator.Coordinator;
import io.octavo.cluster.coordinator.DiskCommands;
import io.octavo.cluster.coordinator.NodeCommands;
import io.octavo.cluster.coordinator.StartRefusedException;
import io.octavo.cluster.disks.DiskServices;
import io.octavo.cluster.disks.FilePlaces;
import io.octavo.cluster.disks.Places;
import io.octavo.cluster.hosting.Hosting;
import io.octavo.cluster.lifecycle.Days;
import io.octavo.cluster.model.LostObject;
import io.octavo.cluster.peers.TabletPulse;
import io.octavo.cluster.routing.LinkedOwner;
import io.octavo.cluster.routing.Router;
import io.octavo.cluster.tablet.CheckpointPolicy;
import io.octavo.cluster.tablet.TabletServices;
import io.octavo.cluster.upkeep.Upkeep;
import io.octavo.storage.async.SystemScheduler;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.disk.DiskOptions;
import io.octavo.storage.table.RocksTables;
import io.octavo.storage.table.TableException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.random.RandomGenerator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running store on this machine's disks. Starting and closing block. */
public final class Node implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Node.class);
    private static final Duration STOP_WAIT_MAX = Duration.ofSeconds(15);

    private static final Duration STATE_INTERVAL = Duration.ofSeconds(1);
    private static final Duration DELETIONS_INTERVAL = Duration.ofSeconds(5);

    private final StateFolder stateFolder;
    private final Upkeep upkeep;
    private final StatusBoard board;
    private final Routine stateFollowing;
    private final SystemScheduler scheduler;
    private final RocksTables tables;
    private final Coordinator coordinator;
    private final Hosting tablets;
    private final CatalogClient client;
    private final Routine bucketDeletions;
    private final Routine lifecycle;

    private Node(
            NodeOptions options,
            SystemScheduler scheduler,
            RocksTables tables,
            Background background,
            Coordinator coordinator,
            RandomGenerator random) {

        stateFolder = new StateFolder(options, coordinator.disks());
        this.scheduler = scheduler;
        this.tables = tables;
        this.coordinator = coordinator;
        tablets = new Hosting(
                coordinator.self(),
                coordinator.keeper(),
                new TabletServices(
                        coordinator.leases(),
                        coordinator.blobs(),
                        tables,
                        background,
                        stateFolder::get,
                        CheckpointPolicy.DEFAULT),
                ContentPolicy.DEFAULT,
                options.splits(),
                () -> false,
                local -> new Router(coordinator::map, scheduler, local));
        coordinator.listen(tablets::follow);
        coordinator.presence().tellOf(this::pulses);
        upkeep = new Upkeep(coordinator, LinkedOwner.allBehind(tablets.link()), background, options.scrubInterval());
        board = new StatusBoard(coordinator, tablets, upkeep.scrub(), background);
        stateFollowing = new Routine("Moving the tablets' tables", scheduler, STATE_INTERVAL, () -> {
            List<Path> leftovers = stateFolder.takeLeftovers();
            tablets.followStateFolder();
            leftovers.forEach(folder -> scheduler.schedule(STATE_INTERVAL, () -> removeLeftover(folder)));
            return completedFuture(false);
        });
        client = new CatalogClient(
                tablets.link(),
                new ClientBlobs(coordinator.blobs(), background),
                scheduler,
                random,
                options.smallObjectBytes(),
                options.bufferBytes());
        bucketDeletions = background.routine(
                "Deleting buckets", DELETIONS_INTERVAL, background.progress(Progress.Unit.ITEMS), () -> {
                    client.finishBucketDeletions();
                    return completedFuture(false);
                });
        Progress versions = background.progress(Progress.Unit.ITEMS);
        Expiry expiry = new Expiry(tablets.link(), scheduler, options.lifecycleDays(), versions);
        lifecycle = background.routine("Lifecycle", expiry.pause(), versions, () -> completedFuture(expiry.step()));
    }

    /**
     * Opens or makes the store, and returns when it serves.
     *
     * @throws StartRefusedException if the operator has to act first
     */
    public static Node start(NodeOptions options) {
        SystemScheduler scheduler = new SystemScheduler();
        RocksTables tables = new RocksTables(options.tableBytes());
        RandomGenerator random = new SecureRandom();
        Background background = new Background(scheduler);
        Places places = new FilePlaces(options.stateApartFromDisks().resolve("volumes"), scheduler);
        Coordinator coordinator;
        try {
            coordinator = Coordinator.start(
                    options.store(),
                    new DiskServices(places, tables, DiskOptions.DEFAULT, scheduler, random, options.deadAfter()),
                    background);
        } catch (RuntimeException failure) {
            scheduler.close();
            tables.close();
            throw failure;
        }
        Node node = new Node(options, scheduler, tables, background, coordinator, random);
        try {
            node.tablets.awaitBoot();
            node.client.finishBucketDeletions();
        } catch (StorageException failure) {
            boolean inDoubt = coordinator.disks().all().stream()
                    .flatMap(bay -> bay.serving().stream())
                    .anyMatch(open -> open.disk().doubt().journal());
            node.close();
            String advice = inDoubt
                    ? ". Bring back any disk that is missing. If there is none, --accept-loss starts with what the damaged disks still hold"
                    : "";
            throw new StartRefusedException(
                    "The store cannot serve, because " + failure.getMessage() + advice, failure);
        }
        node.bucketDeletions.start();
        node.lifecycle.start();
        if (!options.lifecycleDays().equals(Days.REAL)) {
            LOG.warn(
                    "A lifecycle day lasts {} s, so every bucket's rules delete early",
                    options.lifecycleDays().length().toSeconds());
        }
        node.stateFollowing.start();
        node.upkeep.start();
        if (options.store().key() != null && options.stateFolder() == null) {
            LOG.warn("Names and metadata are cached in clear in {}; --state puts them elsewhere", node.stateFolder());
        }
        return node;
    }

    private List<TabletPulse> pulses() {
        return tablets.reports().stream()
                .map(tablet -> new TabletPulse(
                        tablet.id(),
                        tablet.outage() == null,
                        tablet.tableBytes(),
                        false,
                        tablet.failing() ? requireNonNull(tablet.outage()) : ""))
                .toList();
    }

    private void removeLeftover(Path folder) {
        try {
            if (!stateFolder.get().startsWith(folder)) {
                tables.destroy(folder);
            }
        } catch (TableException failure) {
            LOG.warn("Caches that are no longer used stay behind: {}", failure.getMessage());
        }
    }

    public Catalog catalog() {
        return client.catalog();
    }

    public NodeStatus status() {
        return board.status();
    }

    public NodeCommands nodes() {
        return coordinator.nodes();
    }

    public DiskCommands disks() {
        return coordinator.commands();
    }

    /** Completes once a scrub of all disks has begun. */
    public CompletableFuture<Void> scrub() {
        return board.scrubAll();
    }

    /** The first objects, in order of bucket and key, that have bytes which cannot be read. */
    public List<LostObject> lostObjects(int limit) {
        return new LossReport(tablets.link(), coordinator.blobs())
                .find(catalog().buckets().list(), limit);
    }

    public Path stateFolder() {
        return stateFolder.get();
    }

    /** Nothing that was acknowledged depends on a clean stop, so a part that hangs is left behind. */
    @Override
    public void close() {

        boolean stopped = CompletableFuture.allOf(
                        bucketDeletions.stop(), lifecycle.stop(), stateFollowing.stop(), upkeep.stop(), tablets.stop())
                .thenApply(_ -> true)
                .completeOnTimeout(false, STOP_WAIT_MAX.toMillis(), TimeUnit.MILLISECONDS)
                .join();
        coordinator.close();
        scheduler.close();
        if (stopped) {
            tables.close();
        } else {
            LOG.warn("A tablet was still waiting for its disks when the node stopped");
        }
    }
}
