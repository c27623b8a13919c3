package io.octavo.cluster.node;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.content.ContentPolicy;
import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.healing.BlobOwner;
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
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** The tablets of a lone node: the system tablet, and one for the objects of all buckets. */
public final class LocalTablets implements TabletLink {
    private static final TabletId OBJECTS = new TabletId(2);
    private static final Duration BOOT_WAIT_MAX = Duration.ofSeconds(10);

    private final SortedMap<TabletId, TabletHost<ContentTablet>> hosts = new TreeMap<>();
    private final Background background;

    /** Starts booting. */
    public LocalTablets(TabletServices services, ContentPolicy policy) {
        for (TabletId id : List.of(SYSTEM, OBJECTS)) {
            hosts.put(
                    id,
                    TabletHost.start(
                            services,
                            id,
                            tablet -> new ContentTablet(tablet, services.blobs(), services.background(), policy)));
        }
        background = services.background();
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
        background.noteClient();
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

    /** Throws unless the tablet is running. */
    public BlobOwner owner(TabletId tablet) {
        return running(tablet)
                .orElseThrow(() -> new StorageException(Fault.UNAVAILABLE, "tablet " + tablet + " is not running"))
                .owner();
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

    private Optional<ContentTablet> running(TabletId tablet) {
        return Optional.ofNullable(hosts.get(tablet))
                .map(TabletHost::current)
                .filter(current -> current.state() == java.util.concurrent.Future.State.SUCCESS)
                .map(CompletableFuture::join);
    }

    /** Blocks until every tablet has booted, and throws if one could not. */
    public void awaitBoot() {
        hosts.values().forEach(host -> Futures.await(host.current()));
    }

    /** Why each tablet that is not serving is not. */
    public List<String> outages() {
        List<String> outages = new ArrayList<>();
        hosts.forEach((id, host) -> {
            CompletableFuture<ContentTablet> running = host.current();
            if (running.isCompletedExceptionally()) {
                outages.add(String.valueOf(running.exceptionNow().getMessage()));
            } else if (!running.isDone()) {
                outages.add("tablet " + id + " is starting");
            } else if (host.isStalled()) {
                outages.add("tablet " + id + " is stuck: its state folder does not answer");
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
