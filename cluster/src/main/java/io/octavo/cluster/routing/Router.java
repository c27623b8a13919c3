package io.octavo.cluster.routing;

import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.range.MisroutedException;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.request.TabletLink;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Sends each request where the map says, and again for as long as a split or a move may take. */
public final class Router implements TabletLink {
    private static final Duration PATIENCE = Duration.ofSeconds(12);
    private static final Duration PAUSE_MIN = Duration.ofMillis(2);
    private static final Duration PAUSE_MAX = Duration.ofMillis(100);

    private final Supplier<ClusterMap> maps;
    private final Scheduler scheduler;
    private final Courier courier;
    private volatile Routes routes;

    public Router(Supplier<ClusterMap> maps, Scheduler scheduler, Courier courier) {
        this.maps = maps;
        this.scheduler = scheduler;
        this.courier = courier;
        routes = new Routes(maps.get());
    }

    @Override
    public <R> CompletableFuture<R> send(Request<R> request) {
        return send(request, scheduler.nanoTime(), PAUSE_MIN);
    }

    @Override
    public <R> R call(Request<R> request) {
        return scheduler.await(send(request));
    }

    @Override
    public List<TabletId> objectTablets() {
        return routes().objectTablets();
    }

    private <R> CompletableFuture<R> send(Request<R> request, long startNanos, Duration pause) {
        return deliver(request).exceptionallyCompose(failure -> {
            if (!(Futures.cause(failure) instanceof MisroutedException misrouted)) {
                return failedFuture(Futures.cause(failure));
            }
            if (scheduler.nanoTime() - startNanos >= PATIENCE.toNanos()) {
                return failedFuture(new StorageException(
                        Fault.UNAVAILABLE, "no tablet takes the request: " + misrouted.getMessage(), misrouted));
            }
            // It grows slowly, so that the last pause adds at most a fifth to the wait.
            Duration next = Collections.min(List.of(pause.plus(pause.dividedBy(4)), PAUSE_MAX));
            return scheduler.sleep(pause).thenComposeAsync(_ -> send(request, startNanos, next), scheduler);
        });
    }

    private <R> CompletableFuture<R> deliver(Request<R> request) {
        return routes().find(request.target())
                .map(tablet -> courier.deliver(tablet, request))
                .orElseGet(() -> failedFuture(new MisroutedException("the cluster map does not have its tablet")));
    }

    private Routes routes() {
        ClusterMap map = maps.get();
        Routes known = routes;
        if (!known.areOf(map)) {
            known = new Routes(map);
            routes = known;
        }
        return known;
    }
}
