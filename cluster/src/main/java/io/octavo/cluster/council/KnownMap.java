package io.octavo.cluster.council;

import io.octavo.cluster.disks.MapCopy;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.storage.async.Scheduler;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The last map that this node knows to have taken effect. Until it has learned of one it has only the map of its labels,
 * which may never take effect, and which it gives to no other node.
 */
final class KnownMap {
    private static final Logger LOG = LoggerFactory.getLogger(KnownMap.class);

    private final Scheduler scheduler;
    private final List<Consumer<ClusterMap>> listeners = new CopyOnWriteArrayList<>();
    private volatile RecentMaps recent;

    /** What the listeners have heard, and so what may be given to whoever waits. */
    private volatile @Nullable RecentMaps heard;

    KnownMap(MapCopy labelled, Scheduler scheduler) {
        this.recent = RecentMaps.of(labelled);
        this.scheduler = scheduler;
    }

    RecentMaps recent() {
        return recent;
    }

    ClusterMap current() {
        return recent.latest();
    }

    Optional<RecentMaps> inEffect() {
        return Optional.ofNullable(heard);
    }

    void listen(Consumer<ClusterMap> listener) {
        listeners.add(listener);
    }

    /** Takes in a map that has taken effect, and gives one that is at least as new. */
    CompletableFuture<ClusterMap> learn(News news) {
        return atLeast(news.epoch())
                .map(CompletableFuture::completedFuture)
                .orElseGet(() -> CompletableFuture.supplyAsync(() -> adopt(news), scheduler));
    }

    Optional<ClusterMap> atLeast(long epoch) {
        return inEffect().map(RecentMaps::latest).filter(map -> map.epoch() >= epoch);
    }

    private synchronized ClusterMap adopt(News news) {
        Optional<ClusterMap> known = atLeast(news.epoch());
        if (known.isPresent()) {
            return known.get();
        }
        if (news.epoch() < current().epoch()) {
            throw Post.unavailable("The map of epoch " + current().epoch() + " is not known to have taken effect");
        }
        RecentMaps later = recent.after(news)
                .orElseThrow(() -> Post.unavailable(
                        "This node lacks the map of epoch " + news.delta().from()));
        recent = later;
        for (Consumer<ClusterMap> listener : listeners) {
            try {
                listener.accept(later.latest());
            } catch (RuntimeException failure) {
                LOG.error("A listener to the cluster map failed", failure);
            }
        }
        heard = later;
        return later.latest();
    }
}
