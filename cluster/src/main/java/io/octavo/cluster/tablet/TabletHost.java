package io.octavo.cluster.tablet;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/**
 * Keeps a tablet running on this node: when a generation ends or a boot fails, it boots the next, with growing pauses.
 *
 * @param <T> what is built on each generation
 */
public final class TabletHost<T> {
    private static final Logger LOG = LoggerFactory.getLogger(TabletHost.class);
    private static final Duration PAUSE_MIN = Duration.ofMillis(100);
    private static final Duration PAUSE_MAX = Duration.ofSeconds(5);

    private final TabletServices services;
    private final TabletId id;
    private final Birth.@Nullable Source parent;
    private final Function<Tablet, T> build;

    private volatile CompletableFuture<T> current = new CompletableFuture<>();
    private CompletableFuture<?> released = Futures.done();
    private @Nullable Tablet tablet;
    private @Nullable Path stateFolder;
    private Duration pause = PAUSE_MIN;
    private int lastGranted;
    private boolean hasServed;
    private boolean stopping;

    private TabletHost(TabletServices services, TabletId id, Birth.@Nullable Source parent, Function<Tablet, T> build) {
        this.parent = parent;
        this.services = services;
        this.id = id;
        this.build = build;
    }

    public static <T> TabletHost<T> start(TabletServices services, TabletId id, Function<Tablet, T> build) {
        return start(services, id, null, build);
    }

    /** The same for a tablet that may have been split off another. */
    public static <T> TabletHost<T> start(
            TabletServices services, TabletId id, Birth.@Nullable Source parent, Function<Tablet, T> build) {
        TabletHost<T> host = new TabletHost<>(services, id, parent, build);
        host.boot();
        return host;
    }

    /**
     * The running generation, or the boot that replaces one that has just ended. After a boot has failed, this is that
     * failure until one succeeds, so that callers are answered at once.
     */
    public CompletableFuture<T> current() {
        return current;
    }

    /** Boots the next generation if the running one keeps its table where the state folder no longer is. */
    public synchronized void followStateFolder() {
        if (tablet != null && isDisplaced()) {
            tablet.stop("its table is moving to another disk");
        }
    }

    /** Boots the next generation if a later one than the running has been granted, since its lease will never hold again. */
    public synchronized void followGeneration(int granted) {
        lastGranted = Math.max(lastGranted, granted);
        if (tablet != null && tablet.generation() < lastGranted) {
            tablet.stop("generation " + lastGranted + " has been granted");
        }
    }

    /** Why the tablet is not serving, or null if it is. */
    public synchronized @Nullable String outage() {
        if (current.isCompletedExceptionally()) {
            return String.valueOf(current.exceptionNow().getMessage());
        }
        if (tablet == null) {
            return "tablet " + id + " is starting";
        }
        return tablet.isStalled() ? "tablet " + id + " is stuck: its state folder does not answer" : null;
    }

    private boolean isDisplaced() {
        return !services.stateFolder().get().equals(stateFolder);
    }

    /** Completes when the tablet has let go of its files. */
    public CompletableFuture<?> stop() {
        return stop("the node is stopping");
    }

    /** The same, for another reason. */
    public synchronized CompletableFuture<?> stop(String reason) {
        stopping = true;
        current.completeExceptionally(new StorageException(Fault.UNAVAILABLE, reason));
        if (tablet != null) {
            tablet.stop(reason);
        }
        return released;
    }

    private synchronized void boot() {
        if (stopping) {
            return;
        }
        stateFolder = services.stateFolder().get();
        CompletableFuture<Tablet> booted = Futures.attempt(() -> Tablet.boot(services, id, parent));
        released = booted.thenCompose(Tablet::closed).handle((_, _) -> id);
        Futures.onOutcome(booted, this::serve, this::retry);
    }

    private synchronized void serve(Tablet booted) {
        if (stopping) {
            booted.stop("the node is stopping");
            return;
        }
        LOG.debug("Tablet {} runs generation {}", id, booted.generation());
        tablet = booted;
        hasServed = true;
        T built = build.apply(booted);
        if (!current.complete(built)) {
            LOG.info("Tablet {} serves again", id);
            current = completedFuture(built);
        }
        long bootedNanos = services.scheduler().nanoTime();
        var _ = booted.ended().thenAccept(reason -> replace(booted, reason, bootedNanos));
        followGeneration(booted.generation());
    }

    private synchronized void replace(Tablet ended, StorageException reason, long bootedNanos) {
        tablet = null;
        if (stopping) {
            return;
        }
        LOG.warn("Booting again, because {}", reason.getMessage());
        current = new CompletableFuture<>();
        if (services.scheduler().nanoTime() - bootedNanos > PAUSE_MAX.toNanos()) {
            pause = PAUSE_MIN;
        }
        // Files on a disk that hangs may never close, and need not if the next generation keeps its own elsewhere.
        CompletableFuture<?> free = isDisplaced() ? Futures.done() : ended.closed();
        Futures.onOutcome(free, _ -> bootAfterPause(), this::retry);
    }

    private synchronized void retry(Throwable failure) {
        StorageException refusal = new StorageException(
                failure instanceof StorageException known && known.fault() == Fault.LOST
                        ? Fault.LOST
                        : Fault.UNAVAILABLE,
                "tablet %s cannot start: %s".formatted(id, failure.getMessage()),
                failure);
        // The failure of the very first boot is for the caller of start to report.
        if (current.completeExceptionally(refusal) && hasServed) {
            // Disks and nodes that are out of reach come back, and have been reported on their own.
            LOG.atLevel(Fault.UNAVAILABLE.isOf(failure) ? Level.WARN : Level.ERROR)
                    .log("Tablet {} cannot start, and keeps trying: {}", id, failure.getMessage());
            LOG.debug("The boot failed here", failure);
        } else if (parent != null) {
            LOG.debug("Tablet {} cannot start yet", id, failure);
        }
        current = failedFuture(refusal);
        bootAfterPause();
    }

    private synchronized void bootAfterPause() {
        if (!stopping) {
            services.scheduler().schedule(pause, this::boot);
            pause = Collections.min(List.of(pause.multipliedBy(2), PAUSE_MAX));
        }
    }
}
