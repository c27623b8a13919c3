package io.octavo.cluster.tablet;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.group.MemoryGroup;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.TabletId;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** Hands out generations from memory, under a lease that a test can end. */
public final class MemoryAuthority implements TabletAuthority, Lease {
    private final Map<TabletId, Integer> generations = new HashMap<>();
    private final Set<TabletId> started = new HashSet<>();
    private volatile boolean leaseHolds = true;

    @Override
    public synchronized CompletableFuture<Tenure> acquire(TabletId tablet) {
        int generation = generations.merge(tablet, 1, Integer::sum);
        return completedFuture(new Tenure(tablet, generation, List.of(MemoryGroup.ID), started.contains(tablet), this));
    }

    @Override
    public synchronized CompletableFuture<Void> markStarted(TabletId tablet) {
        started.add(tablet);
        return Futures.done();
    }

    @Override
    public CompletableFuture<Void> begun() {
        return Futures.done();
    }

    @Override
    public boolean holds() {
        return leaseHolds;
    }

    synchronized void forgetGenerations() {
        generations.clear();
    }

    void setLeaseHolds(boolean holds) {
        leaseHolds = holds;
    }
}
