package io.octavo.cluster.peers;

import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.Council;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import java.time.Duration;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;

/** Lets a request that rests on a later map wait until this node acts on it too. */
public final class MapWatch {
    private static final Duration WAIT_MAX = Duration.ofSeconds(2);

    private final Council council;
    private final Scheduler scheduler;
    private final NavigableMap<Long, CompletableFuture<Void>> waiting = new TreeMap<>();
    private volatile long epoch;

    public MapWatch(Council council, Scheduler scheduler) {
        this.council = council;
        this.scheduler = scheduler;
    }

    /** That of the map which this node acts on. */
    public long epoch() {
        return epoch;
    }

    /** Says that all parts of this node have taken in a map. */
    public void follow(ClusterMap map) {
        List<CompletableFuture<Void>> reached;
        synchronized (this) {
            epoch = Math.max(epoch, map.epoch());
            reached = List.copyOf(waiting.headMap(epoch, true).values());
            waiting.headMap(epoch, true).clear();
        }
        reached.forEach(wait -> wait.complete(null));
    }

    public CompletableFuture<Void> reach(long wanted) {
        if (epoch >= wanted) {
            return Futures.done();
        }
        CompletableFuture<Void> wait = new CompletableFuture<>();
        synchronized (this) {
            CompletableFuture<Void> known = epoch >= wanted ? Futures.done() : waiting.putIfAbsent(wanted, wait);
            if (known != null) {
                return known;
            }
        }
        scheduler.schedule(WAIT_MAX, () -> giveUp(wanted, wait));
        // The wait ends by its own time if this fails.
        var _ = council.confirm();
        return wait;
    }

    private void giveUp(long wanted, CompletableFuture<Void> wait) {
        synchronized (this) {
            waiting.remove(wanted, wait);
        }
        wait.completeExceptionally(
                new StorageException(Fault.UNAVAILABLE, "a node has not heard of the latest cluster map"));
    }
}
