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
import io.octavo.cluster.tablet.Tablet;
import io.octavo.cluster.tablet.TabletHost;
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
    private final ContentPolicy policy;
    private final Scheduler scheduler;
    private final TabletLink link;
    private final Map<TabletId, TabletHost<ContentTablet>> hosts = new ConcurrentSkipListMap<>();

    /** The tablets of other nodes, and when this one was rid of their files. */
    private final Map<TabletId, CompletableFuture<?>> gone = new HashMap<>();

    private long epoch;
    private boolean stopping;

    /**
     * Nothing runs before the first {@link #follow}.
     *
     * @param linking makes the link to all tablets, given the courier of the local ones
     */
    public Hosting(
            NodeId self,
            MapKeeper keeper,
            TabletServices services,
            ContentPolicy policy,
            Function<Courier, TabletLink> linking) {
        this.self = self;
        this.keeper = keeper;
        this.services = services;
        this.policy = policy;
        scheduler = services.scheduler();
        link = linking.apply(this);
    }

    public TabletLink link() {
        return link;
    }

    /** Starts the tablets that a map gives to this node, and stops the others. An older map than the last is ignored. */
    public synchronized void follow(ClusterMap map) {
        if (stopping || map.epoch() < epoch) {
            return;
        }
        epoch = map.epoch();
        for (TabletEntry tablet : map.tablets()) {
            TabletId id = tablet.id();
            CompletableFuture<?> left = gone.get(id);
            if (!tablet.owner().equals(self)) {
                if (left == null) {
                    leave(id);
                }
            } else if (!hosts.containsKey(id) && (left == null || left.isDone())) {
                gone.remove(id);
                hosts.put(id, TabletHost.start(services, id, this::build));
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
        TabletHost<ContentTablet> host = hosts.get(id);
        if (host == null) {
            return failedFuture(notHere(id));
        }
        if (target instanceof Target.Point || target.equals(Target.Named.SYSTEM)) {
            services.background().noteClient();
        }
        CompletableFuture<ContentTablet> running = host.current();
        if (running.state() == Future.State.SUCCESS) {
            return Futures.attempt(() -> work.apply(running.join()));
        }
        return Futures.within(
                        scheduler,
                        BOOT_WAIT_MAX,
                        running,
                        () -> new StorageException(Fault.UNAVAILABLE, "tablet " + id + " is still starting"))
                .exceptionallyCompose(failure -> failedFuture(host.equals(hosts.get(id)) ? failure : notHere(id)))
                .thenComposeAsync(work, scheduler);
    }

    /** How many live blobs of the running tablets are beyond repair. Throws if one stops meanwhile. */
    public long lostBlobs() {
        return hosts.keySet().stream()
                .flatMap(id -> running(id).stream())
                .mapToLong(ContentTablet::lostBlobs)
                .sum();
    }

    public void followStateFolder() {
        hosts.values().forEach(TabletHost::followStateFolder);
    }

    /** Blocks until every tablet has booted, and throws if one could not. */
    public void awaitBoot() {
        hosts.values().forEach(host -> scheduler.await(host.current()));
    }

    /** In the order of their ids. */
    public List<TabletReport> reports() {
        List<TabletReport> reports = new ArrayList<>();
        hosts.forEach((id, host) -> reports.add(new TabletReport(
                id,
                running(id).map(tablet -> tablet.owner().generation()).orElse(0),
                0,
                0,
                host.outage(),
                host.outage() != null && host.current().isDone())));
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
        hosts.values().forEach(host -> waits.add(host.stop()));
        return CompletableFuture.allOf(waits.toArray(CompletableFuture<?>[]::new));
    }

    private ContentTablet build(Tablet tablet) {
        return new ContentTablet(tablet, services.blobs(), services.background(), policy);
    }

    /** The tablet may come back while its files are being removed, and then waits for that. */
    private void leave(TabletId id) {
        TabletHost<ContentTablet> host = hosts.remove(id);
        CompletableFuture<?> stopped = host == null ? Futures.done() : host.stop("it has moved to another node");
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
        return Optional.ofNullable(hosts.get(tablet))
                .map(TabletHost::current)
                .filter(current -> current.state() == Future.State.SUCCESS)
                .map(CompletableFuture::join);
    }

    private static MisroutedException notHere(TabletId id) {
        return new MisroutedException("tablet " + id + " does not run on this node");
    }
}
