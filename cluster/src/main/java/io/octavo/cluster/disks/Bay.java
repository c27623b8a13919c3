package io.octavo.cluster.disks;

import io.octavo.cluster.map.DiskEntry;
import io.octavo.cluster.map.DiskFacts.Condition;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.disk.Disk;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The place of one disk of the map on this node, and whatever is in it now. It is looked after once a tick. */
public final class Bay {
    private static final Logger LOG = LoggerFactory.getLogger(Bay.class);

    /** Silence is counted in ticks, so that a pause of this whole process does not make a disk look hung. */
    private static final int HUNG_TICKS = 15;

    /** A disk that fails again within this time has not recovered. */
    private static final Duration RECOVERY = Duration.ofMinutes(2);

    private static final int REOPEN_TICKS_MAX = 60;

    private final DiskServices services;
    private final UUID store;
    private volatile boolean watchesPath;
    private volatile DiskEntry entry;
    private volatile @Nullable OpenDisk open;
    private volatile String absence;
    private volatile boolean emptied;
    private volatile boolean hung;

    // Guarded by this. Opening, closing and replacing are chained on the work, so one runs at a time.
    private CompletableFuture<?> work = Futures.done();
    private CompletableFuture<?> check = Futures.done();
    private int silentTicks;
    private int reopenTicks;
    private int ticksToWait;
    private long openedNanos;
    private long troubleNanos;
    private boolean troubled;
    private boolean wasDead;
    private boolean closed;

    /** A bay that does not watch its path stays empty: the operator has left that path out. */
    Bay(DiskServices services, UUID store, DiskEntry entry, boolean watchesPath, String absence) {
        this.services = services;
        this.store = store;
        this.entry = entry;
        this.watchesPath = watchesPath;
        this.absence = absence;
    }

    public DiskEntry entry() {
        return entry;
    }

    /** The disk that the map names, if it is in service. */
    public Optional<OpenDisk> serving() {
        OpenDisk found = open;
        return found != null
                        && !hung
                        && found.disk().inService()
                        && found.folder().holds(entry)
                ? Optional.of(found)
                : Optional.empty();
    }

    public synchronized Condition condition() {
        boolean longTroubled = troubled
                && services.scheduler().nanoTime() - troubleNanos
                        >= services.deadAfter().toNanos();
        if (serving().isPresent()) {
            return wasDead ? Condition.RECOVERING : Condition.SERVING;
        }
        wasDead |= longTroubled;
        return longTroubled ? Condition.DEAD : Condition.DOWN;
    }

    /** Why no disk serves here, to follow the path in a sentence. */
    public String trouble() {
        OpenDisk found = open;
        String outage = found == null ? null : found.disk().status().outage();
        return outage != null ? "has failed (" + outage + ")" : hung ? "does not answer" : absence;
    }

    /** Whether the path is empty, and is where the disk itself was: not a mount point that lacks its device. */
    public boolean isEmptied() {
        return emptied;
    }

    /** Whether the disk has been let go of, and can be unplugged. */
    public synchronized boolean isReleased() {
        return open == null && work.isDone();
    }

    /** Has the disk make sure that it is still there. Open files go on working in a folder that has been emptied. */
    public CompletableFuture<?> probe() {
        return serving()
                .<CompletableFuture<?>>map(found -> found.disk().probe().handle((_, _) -> found))
                .orElseGet(Futures::done);
    }

    /**
     * Makes the path an empty disk with this bay's id, and has that entered in the map.
     *
     * @param erase whether what a volume holds may be erased, and the path's filesystem may be another than before
     */
    public synchronized CompletableFuture<?> install(
            MapCopy map, boolean erase, Function<OpenDisk, CompletableFuture<?>> enter) {
        emptied = false;
        CompletableFuture<?> installed = work.thenCompose(_ -> release())
                .thenComposeAsync(
                        _ -> requireSameSite(erase || entry.site().mount().isEmpty()), services.scheduler())
                .thenCompose(_ -> services.prepare(entry.path(), entry.id(), map, erase))
                .thenCompose(fresh -> {
                    adopt(fresh);
                    return enter.apply(fresh).thenRun(this::forgetTrouble);
                });
        work = installed.handle((_, _) -> this);
        return installed;
    }

    public void watchPath() {
        watchesPath = true;
    }

    /** Takes in what the map says of the disk, or is about to. */
    public void follow(DiskEntry latest) {
        entry = latest;
    }

    /** Takes over a folder that holds the disk. */
    synchronized CompletableFuture<Void> openFirst(Folder folder) {
        CompletableFuture<Void> tried = Futures.done().thenComposeAsync(_ -> openIn(folder), services.scheduler());
        work = tried.handle((_, _) -> this);
        return tried;
    }

    synchronized void tick() {
        if (closed || !work.isDone()) {
            return;
        }
        OpenDisk found = open;
        boolean wanted = entry.standing() != DiskEntry.Standing.RETIRED;
        noteTrouble(wanted && serving().isEmpty());
        if (found != null
                && wanted
                && found.disk().inService()
                && found.folder().holds(entry)) {
            listen(found.disk());
        } else if (found != null) {
            absence = trouble();
            ticksToWait = reopenTicks;
            work = release();
        } else if (wanted && watchesPath && ticksToWait-- <= 0) {
            work = CompletableFuture.supplyAsync(() -> services.lock(entry.path()), services.scheduler())
                    .thenComposeAsync(this::look, services.scheduler())
                    .exceptionally(failure -> {
                        LOG.error("Cannot look for disk {}", entry.path(), failure);
                        return null;
                    });
        }
    }

    /** Finishes the writes that are waiting, and opens nothing more. The label stays writable. */
    synchronized CompletableFuture<?> stop() {
        closed = true;
        return work.thenCompose(_ ->
                Optional.ofNullable(open).map(found -> found.disk().close()).orElseGet(Futures::done));
    }

    /** The label of the disk that the map names, even if that has stopped. */
    Optional<LabelWriter> labelOf(DiskEntry disk) {
        return Optional.ofNullable(open)
                .filter(found -> found.folder().holds(disk))
                .map(OpenDisk::label);
    }

    synchronized CompletableFuture<?> release() {
        OpenDisk found = open;
        open = null;
        hung = false;
        return found == null ? Futures.done() : found.folder().place().close().handle((_, _) -> this);
    }

    /** A refusal is no answer: a disk that hangs soon has full queues. */
    private void listen(Disk disk) {
        if (check.isDone()) {
            silentTicks = check.isCompletedExceptionally() ? silentTicks : 0;
            check = disk.probe().thenCompose(_ -> disk.ping());
        }
        boolean silent = ++silentTicks > HUNG_TICKS;
        if (silent != hung) {
            LOG.warn(silent ? "Disk {} does not answer, and is written around" : "Disk {} answers again", entry.path());
        }
        hung = silent;
        if (silent) {
            services.scheduler().execute(disk::shedPuts);
        }
    }

    /** Blocks. */
    private CompletableFuture<Void> openIn(Folder folder) {
        try {
            adopt(services.open(folder));
            return Futures.done();
        } catch (StorageException failure) {
            absence = "cannot be opened (" + Objects.requireNonNullElse(failure.getCause(), failure) + ")";
            return folder.place().close();
        }
    }

    private CompletableFuture<Void> look(Folder folder) {
        if (folder.holds(entry)) {
            backOff();
            return openIn(folder)
                    .thenRun(() -> serving().ifPresent(_ -> LOG.info("Disk {} is back in service", folder.path())));
        }
        absence = folder.conditionInPlaceOf(entry);
        boolean empty = (folder.isBlank() || folder.isUnusedLabelOf(store, entry.id())) && folder.isAt(entry.site());
        return folder.place().close().thenRun(() -> emptied = empty);
    }

    private CompletableFuture<Void> requireSameSite(boolean waived) {
        Folder folder = services.lock(entry.path());
        boolean refused = !waived && folder.isBlank() && !folder.isAt(entry.site());
        String refusal = entry.path() + " " + folder.conditionInPlaceOf(entry)
                + ": mount it, or pass --format to use the path as it is";
        return folder.place().close().thenRun(() -> {
            if (refused) {
                throw new DiskRefusedException(refusal);
            }
        });
    }

    private synchronized void adopt(OpenDisk found) {
        open = found;
        emptied = false;
        check = Futures.done();
        openedNanos = services.scheduler().nanoTime();
    }

    private synchronized void backOff() {
        reopenTicks = Math.clamp(2L * reopenTicks, 1, REOPEN_TICKS_MAX);
        ticksToWait = reopenTicks;
    }

    private void noteTrouble(boolean isOut) {
        long now = services.scheduler().nanoTime();
        if (isOut && !troubled) {
            troubled = true;
            troubleNanos = now;
        }
        if (isOut) {
            openedNanos = now;
        } else if (now - openedNanos >= RECOVERY.toNanos()) {
            forgetTrouble();
        }
    }

    private synchronized void forgetTrouble() {
        troubled = false;
        wasDead = false;
        reopenTicks = 0;
    }
}
