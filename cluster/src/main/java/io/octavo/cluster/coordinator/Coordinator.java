package io.octavo.cluster.coordinator;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.coordinator.StoreStatus.DiskReport;
import io.octavo.cluster.coordinator.StoreStatus.DiskState;
import io.octavo.cluster.coordinator.StoreStatus.GroupReport;
import io.octavo.cluster.erasure.Codec;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.group.GroupProxy;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.GroupEntry;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.cluster.tablet.Lease;
import io.octavo.cluster.tablet.TabletAuthority;
import io.octavo.cluster.tablet.Tenure;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.disk.DiskFolder;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.table.Tables;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The coordinator of a lone node. It holds the disks from {@link #start} to {@link #close}, which both block. */
public final class Coordinator implements TabletAuthority, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Coordinator.class);
    private static final Duration PROBE_INTERVAL = Duration.ofSeconds(1);
    private static final Duration CLOSING_STEP_MAX = Duration.ofSeconds(10);

    private final List<Folder> folders;
    private final LocalDisks disks;
    private final MapRegister register;
    private final LocalDirectory directory;
    private final GroupProxy blobs;
    private final Scheduler scheduler;
    private final boolean created;
    private final boolean sharesDevice;
    private final Map<TabletId, Integer> granted = new ConcurrentHashMap<>();
    private final AtomicBoolean closed = new AtomicBoolean();

    private Coordinator(List<Folder> folders, Codec codec, Startup startup) {
        Startup.Started started = startup.run(folders);
        this.folders = folders;
        this.disks = started.disks();
        this.register = started.register();
        this.created = started.created();
        this.scheduler = startup.scheduler();
        this.directory = new LocalDirectory(register, disks);
        this.blobs = new GroupProxy(
                directory,
                codec,
                scheduler,
                new SplittableRandom(startup.random().nextLong()));
        this.sharesDevice = DiskPaths.shareDevice(disks.openPaths());
    }

    /**
     * Opens the store on the disks, or makes one if they are all blank.
     *
     * @param tables for the indexes of the disks; the caller closes them after the coordinator
     * @param random draws the id of a new store, so outside a simulation it must be a secure one
     * @throws StartRefusedException if the operator has to act first
     */
    public static Coordinator start(StoreOptions options, Tables tables, Scheduler scheduler, RandomGenerator random) {
        return start(new Startup(options, tables, scheduler, random), path -> DiskFolder.lock(path, scheduler));
    }

    static Coordinator start(Startup startup, Function<Path, DiskFolder> lock) {
        DiskPaths.requireSeparate(startup.options().disks());
        List<CompletableFuture<Folder>> locking = startup.options().disks().stream()
                .map(path ->
                        CompletableFuture.supplyAsync(() -> new Folder(path, lock.apply(path)), startup.scheduler()))
                .toList();
        List<Folder> folders = Futures.await(Futures.all(locking));
        try {
            Coordinator coordinator = new Coordinator(folders, Codec.fastest(), startup);
            coordinator.watchDisks();
            return coordinator;
        } catch (RuntimeException failure) {
            release(folders, startup.scheduler());
            throw failure instanceof StorageException
                    ? new StartRefusedException(
                            "The store cannot start until its disks can be written: " + failure.getMessage(), failure)
                    : failure;
        }
    }

    public BlobStore blobs() {
        return blobs;
    }

    /** The last map that took effect. */
    public ClusterMap map() {
        return register.current();
    }

    @Override
    public CompletableFuture<Tenure> acquire(TabletId tablet) {
        return change(map -> map.withNextGeneration(tablet)).thenApply(map -> {
            TabletEntry entry = map.tablet(tablet).orElseThrow();
            granted.merge(tablet, entry.generation(), Math::max);
            return new Tenure(tablet, entry.generation(), entry.journalGroups(), entry.started(), new LockLease(entry));
        });
    }

    @Override
    public CompletableFuture<Void> markStarted(TabletId tablet) {
        return map().tablet(tablet).filter(TabletEntry::started).isPresent()
                ? Futures.done()
                : change(map -> map.withStarted(tablet)).thenAccept(_ -> {});
    }

    public StoreStatus status() {
        ClusterMap map = map();
        Map<DiskId, DiskReport> reports = disks.reports();
        return new StoreStatus(
                map.store(),
                created,
                Stream.concat(reports.values().stream(), disks.unused().stream())
                        .toList(),
                map.groups().stream()
                        .map(group -> report(group, id -> requireNonNull(reports.get(id))))
                        .toList(),
                sharesDevice);
    }

    /** Ends all leases, finishes the writes that are waiting, and unlocks the disks. A hung disk is left behind. */
    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            finish("close the disks", disks.close(), scheduler);
            finish("note that all parts are home", directory.close(blobs::isSettled), scheduler);
            finish("write the labels", register.idle(), scheduler);
            release(folders, scheduler);
        }
    }

    private CompletableFuture<ClusterMap> change(UnaryOperator<ClusterMap> edit) {
        return closed.get()
                ? failedFuture(new StorageException(Fault.UNAVAILABLE, "The store is stopping"))
                : register.change(edit);
    }

    private GroupReport report(GroupEntry group, Function<DiskId, DiskReport> disk) {
        return new GroupReport(
                group.id(),
                group.species(),
                group.disksOut(id -> disk.apply(id).serves()).stream()
                        .map(id -> disk.apply(id).path())
                        .toList(),
                Math.max(0, group.margin(id -> disk.apply(id).state() == DiskState.IN_SERVICE)),
                directory.hasInheritedStrays(group.id()) || blobs.hasStrays(group.id()));
    }

    /** Open files go on working in a folder that has been emptied, so only looking finds that out. */
    private void watchDisks() {
        scheduler.schedule(PROBE_INTERVAL, () -> {
            if (!closed.get()) {
                disks.probe(directory::refresh);
                watchDisks();
            }
        });
    }

    private static void release(List<Folder> folders, Scheduler scheduler) {
        finish(
                "unlock the disks",
                Futures.all(
                        folders.stream().map(folder -> folder.place().close()).toList()),
                scheduler);
    }

    /** Waits for a step of stopping. Nothing that was acknowledged depends on it, so a failure is only logged. */
    private static void finish(String step, CompletableFuture<?> work, Scheduler scheduler) {
        CompletableFuture<Optional<String>> problem = work.handle(
                (_, failure) -> Optional.ofNullable(failure).map(Futures::cause).map(Throwable::toString));
        Scheduler.Alarm limit =
                scheduler.schedule(CLOSING_STEP_MAX, () -> problem.complete(Optional.of("it takes too long")));
        problem.join().ifPresent(reason -> LOG.warn("Cannot {}: {}", step, reason));
        limit.cancel();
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
