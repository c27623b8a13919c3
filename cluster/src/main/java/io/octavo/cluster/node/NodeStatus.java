package io.octavo.cluster.node;

import io.octavo.cluster.background.Activity;
import io.octavo.cluster.coordinator.StoreStatus;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.upkeep.Scrub;
import io.octavo.storage.blob.TabletId;
import java.util.List;

/**
 * A node at one moment.
 *
 * @param tabletOutages why each tablet that cannot serve cannot
 * @param tabletDelays which tablets of a cluster are on their way to a node; requests wait for those
 * @param lostBlobs how many live blobs are beyond repair
 */
public record NodeStatus(
        StoreStatus store,
        List<TabletState> tablets,
        List<String> tabletOutages,
        List<String> tabletDelays,
        long lostBlobs,
        Scrub.Status scrub,
        List<Activity> activities) {
    /** The summary that an operator or a load balancer acts on. */
    public enum Health {
        /** Every live blob has all its parts at home, as far as anything has shown. */
        HEALTHY,
        /** The store serves, but some blob does not, or may not. */
        DEGRADED,
        UNAVAILABLE
    }

    /** A tablet, and the size of its table if it runs. */
    public record TabletState(TabletId id, NodeId node, int generation, long bytes) {}

    public Health health() {
        if (!store.isAvailable() || !tabletOutages.isEmpty()) {
            return Health.UNAVAILABLE;
        }
        return store.isHealthy()
                        && tabletDelays.isEmpty()
                        && lostBlobs == 0
                        && scrub.suspects().isEmpty()
                ? Health.HEALTHY
                : Health.DEGRADED;
    }
}
