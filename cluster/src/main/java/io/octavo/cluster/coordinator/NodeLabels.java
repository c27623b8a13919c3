package io.octavo.cluster.coordinator;

import io.octavo.cluster.disks.Labels;
import io.octavo.cluster.disks.LocalDisks;
import io.octavo.cluster.disks.MapCopy;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The labels of a cluster's node, as the one place in which it keeps the map durably. */
final class NodeLabels implements Labels {
    /** Once one label is synced, the others get this long, so that a disk which hangs does not hold up the cluster. */
    private static final Duration LAGGARD_WAIT = Duration.ofSeconds(1);

    private final LocalDisks disks;
    private final Scheduler scheduler;
    private volatile MapCopy newest;

    NodeLabels(LocalDisks disks, MapCopy newest, Scheduler scheduler) {
        this.disks = disks;
        this.newest = newest;
        this.scheduler = scheduler;
    }

    @Override
    public MapCopy newest() {
        return newest;
    }

    @Override
    public synchronized CompletableFuture<Void> write(MapCopy copy) {
        newest = copy;
        List<CompletableFuture<Void>> writes = disks.all().stream()
                .flatMap(bay -> bay.serving().stream())
                .map(open -> open.label().write(copy))
                .toList();
        CompletableFuture<Void> held = new CompletableFuture<>();
        writes.forEach(write ->
                Futures.onOutcome(write, _ -> scheduler.schedule(LAGGARD_WAIT, () -> held.complete(null)), _ -> {}));
        var _ = Futures.all(writes)
                .handle((_, failure) -> writes.stream().allMatch(CompletableFuture::isCompletedExceptionally)
                        ? held.completeExceptionally(new StorageException(
                                Fault.UNAVAILABLE,
                                "no disk of node " + disks.node() + " takes the cluster map",
                                failure))
                        : held.complete(null));
        return held;
    }
}
