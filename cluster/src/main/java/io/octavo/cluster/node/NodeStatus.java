package io.octavo.cluster.node;

import io.octavo.cluster.background.Activity;
import io.octavo.cluster.coordinator.StoreStatus;
import io.octavo.cluster.upkeep.Scrub;
import java.util.List;

/**
 * A node at one moment.
 *
 * @param tabletOutages why each tablet that is not serving is not
 * @param lostBlobs how many live blobs are beyond repair
 */
public record NodeStatus(
        StoreStatus store, List<String> tabletOutages, long lostBlobs, Scrub.Status scrub, List<Activity> activities) {
    /** The summary that an operator or a load balancer acts on. */
    public enum Health {
        /** Every live blob has all its parts at home, as far as anything has shown. */
        HEALTHY,
        /** The store serves, but some blob does not, or may not. */
        DEGRADED,
        UNAVAILABLE
    }

    public Health health() {
        if (!store.isAvailable() || !tabletOutages.isEmpty()) {
            return Health.UNAVAILABLE;
        }
        return store.isHealthy() && lostBlobs == 0 && scrub.suspects().isEmpty() ? Health.HEALTHY : Health.DEGRADED;
    }
}
