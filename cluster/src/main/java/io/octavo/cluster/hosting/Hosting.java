package io.octavo.cluster.hosting;

import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.content.ContentPolicy;
import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.MapKeeper;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.cluster.range.MisroutedException;
import io.octavo.cluster.range.Target;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.routing.Courier;
import io.octavo.cluster.split.SplitPolicy;
import io.octavo.cluster.tablet.TabletServices;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The tablets of one node. No method blocks, except {@link #awaitBoot}. */
public final class Hosting implements Courier {
    private static final Logger LOG = LoggerFactory.getLogger(Hosting.class);
    private static final Duration BOOT_WAIT_MAX = Duration.ofSeconds(10);
    private static final Duration LEAVING_WAIT_MAX = Duration.ofSeconds(30);

    private final NodeId self;
    private final MapKeeper keeper;
    private final TabletServices services;

    private final Scheduler scheduler;
    private final Hosted.Setting setting;
    private final Map<TabletId, Hosted> hosts = new ConcurrentSkipListMap<>();

    /** The tablets of other nodes, and when this one was rid of their files. */
    private final Map<TabletId, CompletableFuture<?>> gone = new HashMap<>();

    private long epoch;
    private boolean stopping;

    /**
     * Nothing runs before the first {@link #follow}.
     *
     * @param nodeToSpare whether fewer tablets are hot than the cluster has nodes; a split for load needs that
     * @param linking makes the link to all tablets, given the courier of the local ones
     */
    public Hosting(
            NodeId self,
            MapKeeper keeper,
            TabletServices services,
            ContentPolicy contents,
            SplitPolicy splits,
            BooleanSupplier nodeToSpare,
            Function<Hosting, TabletLink> linking) {
        this.self = self;
        this.keeper = keeper;
        this.services = services;

        scheduler = services.scheduler();
        Nursery nursery = new Nursery(self, keeper, services.blobs(), nodeToSpare, this::follow);
        setting = new Hosted.Setting(services, linking.apply(this), nursery, contents, splits);
    }

    public TabletLink link() {
        return setting.link();
    }

    /** Starts the tablets that a map gives to this node, and stops the others. An older map than the last is ignored. */
    public synchronized void follow(ClusterMap map) {
        if (stopping || map.epoch() < epoch) {
            return;
        }
        epoch = map.epoch();
        for (TabletEntry tablet : map.tablets()) {
            TabletId id = tablet.id();
            Hosted hosted = hosts.get(id);
            CompletableFuture<?> left = gone.get(id);
            if (!tablet.owner().equals(self)) {
                if (left == null) {
                    leave(id);
                }
            } else if (hosted != null) {
                hosted.host.followGeneration(tablet.generation());
            } else if (left == null || left.isDone()) {
                gone.remove(id);
                hosts.put(id, new Hosted(tablet, setting, !map.isCluster(), this::hosted));
            }
        }
    }

    @Override
    public <R> CompletableFuture<R> deliver(TabletEntry tablet, Request<R> request) {
        return deliver(tablet.id(), request.target(), request::run);
    }

    /** Runs the work of a request on a tablet, once that has booted. */
    public <R> CompletableFuture<R> deliver(
            TabletId id, Target target, Function<ContentTablet, CompletableFuture<R>> work) {
        Hosted hosted = hosts.get(id);
        if (hosted == null) {
            return failedFuture(notHere(id));
        }
        if (target instanceof Target.Point || target.equals(Target.Named.SYSTEM)) {
            services.background().noteClient();
            hosted.load.note(target);
        }
        CompletableFuture<ContentTablet> running = hosted.host.current();
        if (running.state() == Future.State.SUCCESS) {
            return Futures.attempt(() -> work.apply(running.join()));
        }
        return Futures.within(
                        scheduler,
                        BOOT_WAIT_MAX,
                        running,
                        () -> new StorageException(Fault.UNAVAILABLE, "tablet " + id + " is still starting"))
                .exceptionallyCompose(failure -> failedFuture(hosted.equals(hosts.get(id)) ? failure : notHere(id)))
                .thenComposeAsync(work, scheduler);
    }

    /** How many live blobs of the running tablets are beyond repair. Throws if one stops meanwhile. */
    public long lostBlobs() {
        return hosts.keySet().stream()
                .flatMap(id -> running(id).stream())
                .mapToLong(ContentTablet::lostBlobs)
                .sum();
    }

    public List<TabletId> runningTablets() {
        return hosts.keySet().stream().filter(id -> running(id).isPresent()).toList();
    }

    public void followStateFolder() {
        hosts.values().forEach(hosted -> hosted.host.followStateFolder());
    }

    /** Blocks until every tablet has booted, and throws if one could not. A child's first boot is not waited for. */
    public void awaitBoot() {
        hosts.forEach((id, hosted) -> {
            if (!isUnborn(id)) {
                scheduler.await(hosted.host.current());
            }
        });
    }

    /** In the order of their ids. */
    public List<TabletReport> reports() {
        List<TabletReport> reports = new ArrayList<>();
        hosts.forEach((id, hosted) -> reports.add(hosted.report(isUnborn(id))));
        return reports;
    }

    /** Why each tablet that is not serving is not. */
    public List<String> outages() {
        return reports().stream()
                .flatMap(report -> Stream.ofNullable(report.outage()))
                .toList();
    }

    /** Completes when the tablets have let go of their files. */
    public CompletableFuture<Void> stop() {
        List<CompletableFuture<?>> waits;
        synchronized (this) {
            stopping = true;
            waits = new ArrayList<>(gone.values());
        }
        hosts.values().forEach(hosted -> waits.add(hosted.host.stop()));
        return CompletableFuture.allOf(waits.toArray(CompletableFuture<?>[]::new));
    }

    private boolean isUnborn(TabletId id) {
        return keeper.current()
                .tablet(id)
                .filter(tablet -> tablet.parent() != null && !tablet.started())
                .isPresent();
    }

    /** The tablet may come back while its files are being removed, and then waits for that. */
    private void leave(TabletId id) {
        Hosted hosted = hosts.remove(id);
        CompletableFuture<?> stopped =
                hosted == null ? Futures.done() : hosted.host.stop("it has moved to another node");
        CompletableFuture<?> removed = Futures.within(
                        scheduler,
                        LEAVING_WAIT_MAX,
                        stopped.thenRunAsync(() -> services.tables().destroy(services.folderOf(id)), scheduler),
                        () -> new StorageException(Fault.UNAVAILABLE, "its state folder does not answer"))
                .exceptionally(failure -> {
                    LOG.warn(
                            "The cache of tablet {} stays behind: {}",
                            id,
                            Futures.cause(failure).getMessage());
                    return null;
                });
        gone.put(id, removed);
        var _ = removed.thenRunAsync(() -> takeBack(id), scheduler);
    }

    private void takeBack(TabletId id) {
        ClusterMap map = keeper.current();
        if (map.tablet(id).filter(tablet -> tablet.owner().equals(self)).isPresent()) {
            follow(map);
        }
    }

    private Optional<ContentTablet> running(TabletId tablet) {
        return hosted(tablet).flatMap(Hosted::running);
    }

    private Optional<Hosted> hosted(TabletId tablet) {
        return Optional.ofNullable(hosts.get(tablet));
    }

    private static MisroutedException notHere(TabletId id) {
        return new MisroutedException("tablet " + id + " does not run on this node");
    }
}
