package io.octavo.cluster.node;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.background.Routine;
import io.octavo.cluster.catalog.Catalog;
import io.octavo.cluster.client.CatalogClient;
import io.octavo.cluster.client.Expiry;
import io.octavo.cluster.content.ContentPolicy;
import io.octavo.cluster.coordinator.Coordinator;
import io.octavo.cluster.coordinator.StartRefusedException;
import io.octavo.cluster.coordinator.StoreStatus;
import io.octavo.cluster.lifecycle.Days;
import io.octavo.cluster.tablet.CheckpointPolicy;
import io.octavo.cluster.tablet.TabletServices;
import io.octavo.storage.async.SystemScheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.disk.DiskFolder;
import io.octavo.storage.table.RocksTables;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.random.RandomGenerator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running store on this machine's disks. Starting and closing block. */
public final class Node implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Node.class);
    private static final Duration STOP_WAIT_MAX = Duration.ofSeconds(15);
    private static final Duration DELETIONS_INTERVAL = Duration.ofSeconds(5);

    private final NodeOptions options;
    private final SystemScheduler scheduler;
    private final RocksTables tables;
    private final Coordinator coordinator;
    private final LocalTablets tablets;
    private final CatalogClient client;
    private final Routine bucketDeletions;
    private final Routine lifecycle;

    private Node(
            NodeOptions options,
            SystemScheduler scheduler,
            RocksTables tables,
            Coordinator coordinator,
            RandomGenerator random) {
        this.options = options;
        this.scheduler = scheduler;
        this.tables = tables;
        this.coordinator = coordinator;
        tablets = new LocalTablets(
                new TabletServices(
                        coordinator,
                        coordinator.blobs(),
                        tables,
                        scheduler,
                        this::stateFolder,
                        CheckpointPolicy.DEFAULT),
                ContentPolicy.DEFAULT);
        client = new CatalogClient(
                tablets, coordinator.blobs(), scheduler, random, options.smallObjectBytes(), options.bufferBytes());
        bucketDeletions = new Routine("Deleting buckets", scheduler, DELETIONS_INTERVAL, () -> {
            client.finishBucketDeletions();
            return completedFuture(false);
        });
        Expiry expiry = new Expiry(tablets, scheduler, options.lifecycleDays());
        lifecycle = new Routine("Lifecycle", scheduler, expiry.pause(), () -> completedFuture(expiry.step()));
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
        Coordinator coordinator;
        try {
            coordinator = Coordinator.start(options.store(), tables, scheduler, random);
        } catch (RuntimeException failure) {
            scheduler.close();
            tables.close();
            throw failure;
        }
        Node node = new Node(options, scheduler, tables, coordinator, random);
        try {
            node.tablets.awaitBoot();
            node.client.finishBucketDeletions();
        } catch (StorageException failure) {
            node.close();
            throw new StartRefusedException("The store cannot serve, because " + failure.getMessage(), failure);
        }
        node.bucketDeletions.start();
        node.lifecycle.start();
        if (!options.lifecycleDays().equals(Days.REAL)) {
            LOG.warn(
                    "A lifecycle day lasts {} s, so every bucket's rules delete early",
                    options.lifecycleDays().length().toSeconds());
        }
        return node;
    }

    public Catalog catalog() {
        return client.catalog();
    }

    public NodeStatus status() {
        return new NodeStatus(coordinator.status(), tablets.outages());
    }

    /** Where this store's caches are: the folder that was asked for, or one on the first disk that is in service. */
    public Path stateFolder() {
        StoreStatus store = coordinator.status();
        Path asked = options.stateFolder();
        if (asked != null) {
            return asked.toAbsolutePath().resolve(store.store().toString());
        }
        return store.disks().stream()
                .filter(StoreStatus.DiskReport::serves)
                .findFirst()
                .orElseThrow(() -> new StorageException(Fault.UNAVAILABLE, "no disk is in service"))
                .path()
                .resolve(DiskFolder.STATE_FOLDER);
    }

    /** Nothing that was acknowledged depends on a clean stop, so a part that hangs is left behind. */
    @Override
    public void close() {
        boolean stopped = CompletableFuture.allOf(bucketDeletions.stop(), lifecycle.stop(), tablets.stop())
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
