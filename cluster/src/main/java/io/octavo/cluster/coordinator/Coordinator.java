package io.octavo.cluster.coordinator;

import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.disks.DiskServices;
import io.octavo.cluster.disks.LocalDisks;
import io.octavo.cluster.encryption.EncryptedBlobs;
import io.octavo.cluster.encryption.StoreKey;
import io.octavo.cluster.erasure.Codec;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.group.GroupProxy;
import io.octavo.cluster.healing.Membership;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.cluster.map.MapKeeper;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.cluster.tablet.Lease;
import io.octavo.cluster.tablet.TabletAuthority;
import io.octavo.cluster.tablet.Tenure;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import java.time.Duration;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The coordinator of a lone node. It holds the disks from {@link #start} to {@link #close}, which both block. */
public final class Coordinator implements TabletAuthority, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Coordinator.class);
    private static final Duration TICK = Duration.ofSeconds(1);
    private static final Duration CLOSING_STEP_MAX = Duration.ofSeconds(10);

    private final Startup.Started started;
    private final LocalDisks disks;
    private final MapRegister register;
    private final LocalDirectory directory;
    private final GroupProxy proxy;
    private final BlobStore blobs;
    private final Steward steward;
    private final Scheduler scheduler;
    private final Map<TabletId, Integer> granted = new ConcurrentHashMap<>();
    private final AtomicBoolean closed = new AtomicBoolean();

    private Coordinator(StoreOptions options, DiskServices services, Background background) {
        Codec codec = Codec.fastest();
        started = new Startup(options, services).run();
        disks = started.disks();
        register = started.register();
        scheduler = services.scheduler();
        directory = new LocalDirectory(register, disks);
        proxy = new GroupProxy(
                directory,
                codec,
                scheduler,
                new SplittableRandom(services.random().nextLong()));
        StoreKey key = options.key();
        blobs = key == null ? proxy : new EncryptedBlobs(proxy, key, map().store(), scheduler);
        steward = new Steward(register, disks, directory, background);
    }

    /**
     * Opens the store on the disks, or makes one if they are all blank. It changes no disk's role until the steward's
     * routine is started.
     *
     * @throws StartRefusedException if the operator has to act first
     */
    public static Coordinator start(StoreOptions options, DiskServices services, Background background) {
        Coordinator coordinator = new Coordinator(options, services, background);
        coordinator.register.listen(map -> {
            coordinator.disks.follow(map);
            coordinator.directory.refresh();
        });
        coordinator.watchDisks();
        return coordinator;
    }

    /** For tablets and clients. */
    public BlobStore blobs() {
        return blobs;
    }

    /** For healing, which sees blobs as they are stored. */
    public GroupProxy groups() {
        return proxy;
    }

    public Membership membership() {
        return directory;
    }

    public LocalDisks disks() {
        return disks;
    }

    public Steward steward() {
        return steward;
    }

    public DiskCommands commands() {
        return new DiskCommands(register, disks, steward);
    }

    public MapKeeper keeper() {
        return register;
    }

    /** The last map that took effect. */
    public ClusterMap map() {
        return register.current();
    }

    @Override
    public CompletableFuture<Tenure> acquire(TabletId tablet) {
        return change(map -> map.withTablet(tablet, TabletEntry::nextGeneration))
                .thenApply(map -> {
                    TabletEntry entry = map.tablet(tablet).orElseThrow();
                    granted.merge(tablet, entry.generation(), Math::max);
                    return new Tenure(
                            tablet, entry.generation(), entry.journalGroups(), entry.started(), new LockLease(entry));
                });
    }

    @Override
    public CompletableFuture<Void> markStarted(TabletId tablet) {
        return map().tablet(tablet).filter(TabletEntry::started).isPresent()
                ? Futures.done()
                : change(map -> map.withTablet(tablet, TabletEntry::asStarted)).thenAccept(_ -> {});
    }

    /** Durably notes how far the scrub of a disk has come, unless that disk has been replaced. */
    public CompletableFuture<?> markScrub(DiskEntry disk, DiskEntry.ScrubMark mark) {
        return change(map ->
                map.withDisk(disk.id(), entry -> entry.incarnation() == disk.incarnation() ? entry.with(mark) : entry));
    }

    public StoreStatus status() {
        return new Reports(directory.map(), disks, directory, proxy).status(started.created(), started.unused());
    }

    /** Ends all leases, finishes the writes that are waiting, and unlocks the disks. A hung disk is left behind. */
    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            finish("close the disks", disks.stop(), scheduler);
            finish(
                    "note that all parts are home",
                    Futures.all(map().groups().stream()
                            .map(group -> proxy.care(group.id()).backlog().withdrawNote(Duration.ZERO))
                            .toList()),
                    scheduler);
            finish("write the labels", register.idle(), scheduler);
            finish("unlock the disks", disks.release(), scheduler);
        }
    }

    /** Waits for a step of stopping. Nothing that was acknowledged depends on it, so a failure is only logged. */
    static void finish(String step, CompletableFuture<?> work, Scheduler scheduler) {
        try {
            scheduler.await(Futures.within(
                    scheduler,
                    CLOSING_STEP_MAX,
                    work,
                    () -> new StorageException(Fault.UNAVAILABLE, "it takes too long")));
        } catch (StorageException failure) {
            LOG.warn("Cannot {}: {}", step, failure.getMessage());
        }
    }

    private CompletableFuture<ClusterMap> change(UnaryOperator<ClusterMap> edit) {
        return closed.get()
                ? failedFuture(new StorageException(Fault.UNAVAILABLE, "The store is stopping"))
                : register.change(edit);
    }

    private void watchDisks() {
        scheduler.schedule(TICK, () -> {
            if (!closed.get()) {
                try {
                    disks.tick();
                    directory.refresh();
                } finally {
                    watchDisks();
                }
            }
        });
    }

    /** The locks on the disks keep every other process out, so only a later generation in this one ends the lease. */
    private final class LockLease implements Lease {
        private final TabletEntry tablet;

        LockLease(TabletEntry tablet) {
            this.tablet = tablet;
        }

        @Override
        public CompletableFuture<Void> begun() {
            return Futures.done();
        }

        @Override
        public boolean holds() {
            return !closed.get() && granted.getOrDefault(tablet.id(), 0) == tablet.generation();
        }
    }
}
