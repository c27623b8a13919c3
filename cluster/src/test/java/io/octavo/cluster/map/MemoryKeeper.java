package io.octavo.cluster.map;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.group.MemoryGroup;
import io.octavo.cluster.tablet.Lease;
import io.octavo.cluster.tablet.TabletAuthority;
import io.octavo.cluster.tablet.Tenure;
import io.octavo.storage.async.BoundedExecutor;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** Keeps the map of a lone node in memory, and grants generations by it. */
public final class MemoryKeeper implements MapKeeper, TabletAuthority {
    private final List<Consumer<ClusterMap>> listeners = new CopyOnWriteArrayList<>();
    private final Executor threads;
    private volatile ClusterMap map =
            ClusterMap.ofLoneNode(new UUID(0, 1), Bytes.EMPTY, Species.NONE, List.of("/disk"));

    public MemoryKeeper(Executor threads) {
        this.threads = new BoundedExecutor(threads, 1);
    }

    @Override
    public ClusterMap current() {
        return map;
    }

    @Override
    public CompletableFuture<ClusterMap> change(UnaryOperator<ClusterMap> edit) {
        return CompletableFuture.supplyAsync(
                () -> {
                    ClusterMap next = edit.apply(map).nextEpoch();
                    map = next;
                    listeners.forEach(listener -> listener.accept(next));
                    return next;
                },
                threads);
    }

    @Override
    public CompletableFuture<ClusterMap> settle() {
        return change(same -> same);
    }

    @Override
    public void listen(Consumer<ClusterMap> onEffect) {
        listeners.add(onEffect);
    }

    @Override
    public CompletableFuture<Tenure> acquire(TabletId tablet) {
        return change(old -> old.withTablet(tablet, TabletEntry::nextGeneration))
                .thenApply(next -> {
                    TabletEntry entry = next.tablet(tablet).orElseThrow();
                    return new Tenure(
                            tablet, entry.generation(), List.of(MemoryGroup.ID), entry.started(), leaseOf(entry));
                });
    }

    @Override
    public CompletableFuture<Void> markStarted(TabletId tablet) {
        return change(old -> old.withTablet(tablet, TabletEntry::asStarted)).thenAccept(_ -> {});
    }

    private Lease leaseOf(TabletEntry granted) {
        return new Lease() {
            @Override
            public CompletableFuture<Void> begun() {
                return Futures.done();
            }

            @Override
            public boolean holds() {
                return map.tablet(granted.id()).orElseThrow().generation() == granted.generation();
            }
        };
    }
}
