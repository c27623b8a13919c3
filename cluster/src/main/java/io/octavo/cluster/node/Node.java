package io.octavo.cluster.node;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.client.CatalogClient;
import io.octavo.cluster.client.LossReport;
import io.octavo.cluster.content.ContentPolicy;
import io.octavo.cluster.coordinator.Coordinator;
import io.octavo.cluster.coordinator.DiskCommands;
import io.octavo.cluster.coordinator.NodeCommands;
import io.octavo.cluster.coordinator.StartRefusedException;
import io.octavo.cluster.disks.DiskServices;
import io.octavo.cluster.disks.FilePlaces;
import io.octavo.cluster.disks.Places;
import io.octavo.cluster.filling.Filling;
import io.octavo.cluster.filling.MigrationSteps;
import io.octavo.cluster.filling.Migrations;
import io.octavo.cluster.hosting.Hosting;
import io.octavo.cluster.lifecycle.Days;
import io.octavo.cluster.model.LostObject;
import io.octavo.cluster.routing.LinkedOwner;
import io.octavo.cluster.tablet.CheckpointPolicy;
import io.octavo.cluster.tablet.TabletServices;
import io.octavo.cluster.template.ConsultingLink;
import io.octavo.cluster.template.Fronts;
import io.octavo.cluster.template.Template;
import io.octavo.cluster.upkeep.Upkeep;
import io.octavo.storage.async.SystemScheduler;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.disk.DiskOptions;
import io.octavo.storage.table.RocksTables;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.random.RandomGenerator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running store, or one node of it, on this machine's disks. Starting and closing block. */
public final class Node implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Node.class);
    private static final Duration STOP_WAIT_MAX = Duration.ofSeconds(15);
    private static final Duration CATALOG_PAUSE = Duration.ofMillis(250);

    private final SystemScheduler scheduler;
    private final RocksTables tables;
    private final Footing footing;
    private final Coordinator coordinator;
    private final Background background;
    private final TabletBlobs tabletBlobs;
    private final Hosting tablets;
    private final Upkeep upkeep;
    private final StatusBoard board;
    private final CatalogClient client;
    private final Fronts fronts;
    private final Catalog catalog;
    private final Filling filling;
    private final Chores chores;

    private Node(
            NodeOptions options,
            SystemScheduler scheduler,
            RocksTables tables,
            Background background,
            Footing footing,
            RandomGenerator random,
            Template.Dialer templates) {
        this.scheduler = scheduler;
        this.tables = tables;
        this.footing = footing;
        coordinator = footing.coordinator();
        this.background = background;
        tabletBlobs = new TabletBlobs(coordinator.blobs(), scheduler);
        TabletServices services = new TabletServices(
                coordinator.leases(),
                tabletBlobs,
                tables,
                background,
                footing.stateFolder()::get,
                CheckpointPolicy.DEFAULT);
        tablets = new Tenants(coordinator, services, ContentPolicy.DEFAULT, options.splits()).hosting();
        upkeep = new Upkeep(coordinator, LinkedOwner.allBehind(tablets.link()), background, options.scrubInterval());
        board = new StatusBoard(coordinator, tablets, upkeep.scrub(), background);
        board.serve(coordinator.network());
        client = new CatalogClient(
                new ConsultingLink(tablets.link(), this::fronts),
                new ClientBlobs(coordinator.blobs(), background),
                scheduler,
                random,
                options.smallObjectBytes(),
                options.bufferBytes());
        fronts = new Fronts(tablets.link(), client.catalog(), client.adoptions(), templates, scheduler);
        catalog = fronts.merged();
        filling = new Filling(
                new MigrationSteps(tablets.link(), catalog, client.adoptions(), fronts, MigrationSteps.KEYS_A_STEP),
                tablets::runningTablets,
                background);
        chores = new Chores(
                coordinator.keeper(),
                tablets,
                client,
                coordinator.blobs(),
                footing.stateFolder(),
                tables,
                background,
                options.lifecycleDays());
    }

    /**
     * Opens, makes or joins the store, and returns when it serves.
     *
     * @throws StartRefusedException if the operator has to act first
     */
    public static Node start(NodeOptions options, Template.Dialer templates) {
        SystemScheduler scheduler = new SystemScheduler();
        RocksTables tables = new RocksTables(options.tableBytes());
        RandomGenerator random = new SecureRandom();
        Background background = new Background(scheduler);
        Places places = new FilePlaces(options.stateApartFromDisks().resolve("volumes"), scheduler);
        Footing footing;
        try {
            footing = Footing.gain(
                    options,
                    new DiskServices(places, tables, DiskOptions.DEFAULT, scheduler, random, options.deadAfter()),
                    background);
        } catch (RuntimeException failure) {
            scheduler.close();
            tables.close();
            throw failure;
        }
        Node node = new Node(options, scheduler, tables, background, footing, random, templates);
        if (options.cluster() == null) {
            node.bootAlone();
        }
        node.chores.start();
        node.filling.start();
        node.upkeep.start();
        node.awaitCatalog();
        if (!options.lifecycleDays().equals(Days.REAL)) {
            LOG.warn(
                    "A lifecycle day lasts {} s, so every bucket's rules delete early",
                    options.lifecycleDays().length().toSeconds());
        }
        if (options.store().key() != null && options.stateFolder() == null) {
            LOG.warn("Names and metadata are cached in clear in {}; --state puts them elsewhere", node.stateFolder());
        }
        return node;
    }

    public Catalog catalog() {
        return catalog;
    }

    public Migrations migrations() {
        return new Migrations(tablets.link(), catalog.buckets());
    }

    public NodeStatus status() {
        return board.status();
    }

    public NodeFigures figures() {
        Map<Path, Long> garbage = new HashMap<>();
        coordinator
                .disks()
                .all()
                .forEach(bay -> bay.serving()
                        .ifPresent(open -> garbage.put(
                                bay.entry().path(), open.disk().status().garbageBytes())));
        return new NodeFigures(coordinator.self(), tabletBlobs.journals(), garbage, background.tallies());
    }

    public NodeCommands nodes() {
        return coordinator.nodes();
    }

    public Errands errands() {
        return new PeerErrands(coordinator);
    }

    public Atlas atlas() {
        return new Atlas(coordinator);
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
        return new LossReport(tablets.link(), coordinator.blobs(), scheduler)
                .find(catalog().buckets().list(), limit);
    }

    public Path stateFolder() {
        return footing.stateFolder().get();
    }

    /** Nothing that was acknowledged depends on a clean stop, so a part that hangs is left behind. */
    @Override
    public void close() {
        boolean stopped = coordinator
                .presence()
                .leave()
                .thenCompose(_ -> CompletableFuture.allOf(filling.stop(), chores.stop(), upkeep.stop(), tablets.stop()))
                .thenApply(_ -> true)
                .completeOnTimeout(false, STOP_WAIT_MAX.toMillis(), TimeUnit.MILLISECONDS)
                .join();
        footing.close();
        scheduler.close();
        if (stopped) {
            tables.close();
        } else {
            LOG.warn("A tablet was still waiting for its disks when the node stopped");
        }
    }

    private Fronts fronts() {
        return fronts;
    }

    /** A lone node has nobody to wait for, so a tablet that cannot boot is the operator's business. */
    private void bootAlone() {
        try {
            tablets.awaitBoot();
            client.finishBucketDeletions();
        } catch (StorageException failure) {
            boolean inDoubt = coordinator.disks().all().stream()
                    .flatMap(bay -> bay.serving().stream())
                    .anyMatch(open -> open.disk().doubt().journal());
            close();
            String advice = inDoubt
                    ? ". Bring back any disk that is missing. If there is none, --accept-loss starts with what the damaged disks still hold"
                    : "";
            throw new StartRefusedException(
                    "The store cannot serve, because " + failure.getMessage() + advice, failure);
        }
    }

    private void awaitCatalog() {
        for (String told = ""; ; scheduler.await(scheduler.sleep(CATALOG_PAUSE))) {
            try {
                var _ = catalog().accessKeys().list();
                return;
            } catch (StorageException failure) {
                String reason = String.valueOf(failure.getMessage());
                if (!reason.equals(told)) {
                    LOG.info("Waiting for the cluster: {}", reason);
                }
                told = reason;
            }
        }
    }
}
