package io.octavo.cluster.node;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.content.ContentPolicy;
import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.request.TabletLink;
import io.octavo.cluster.tablet.TabletHost;
import io.octavo.cluster.tablet.TabletServices;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The tablets of a lone node: the system tablet, and one for the objects of all buckets. */
public final class LocalTablets implements TabletLink {
    private static final TabletId OBJECTS = new TabletId(2);
    private static final Duration BOOT_WAIT_MAX = Duration.ofSeconds(10);

    private final Map<TabletId, TabletHost<ContentTablet>> hosts;

    /** Starts booting. */
    public LocalTablets(TabletServices services, ContentPolicy policy) {
        hosts = Stream.of(SYSTEM, OBJECTS)
                .collect(Collectors.toUnmodifiableMap(
                        id -> id,
                        id -> TabletHost.start(
                                services,
                                id,
                                tablet -> new ContentTablet(tablet, services.blobs(), services.scheduler(), policy))));
    }

    @Override
    public TabletId ownerOf(BucketId bucket) {
        return OBJECTS;
    }

    @Override
    public List<TabletId> objectTablets() {
        return List.of(OBJECTS);
    }

    @Override
    public <R> R call(TabletId tablet, Request<R> request) {
        CompletableFuture<ContentTablet> running =
                requireNonNull(hosts.get(tablet)).current();
        if (!running.isDone()) {
            running = running.copy()
                    .orTimeout(BOOT_WAIT_MAX.toMillis(), TimeUnit.MILLISECONDS)
                    .exceptionally(failure -> {
                        throw Futures.cause(failure) instanceof StorageException known
                                ? known
                                : new StorageException(Fault.UNAVAILABLE, "tablet " + tablet + " is still starting");
                    });
        }
        return Futures.await(request.run(Futures.await(running)));
    }

    /** Blocks until every tablet has booted, and throws if one could not. */
    public void awaitBoot() {
        hosts.values().forEach(host -> Futures.await(host.current()));
    }

    /** Why each tablet that is not serving is not. */
    public List<String> outages() {
        List<String> outages = new ArrayList<>();
        new TreeMap<>(hosts).forEach((id, host) -> {
            CompletableFuture<ContentTablet> running = host.current();
            if (running.isCompletedExceptionally()) {
                outages.add(String.valueOf(running.exceptionNow().getMessage()));
            } else if (!running.isDone()) {
                outages.add("tablet " + id + " is starting");
            }
        });
        return outages;
    }

    /** Completes when the tablets have let go of their files. */
    public CompletableFuture<Void> stop() {
        return CompletableFuture.allOf(
                hosts.values().stream().map(TabletHost::stop).toArray(CompletableFuture<?>[]::new));
    }
}
