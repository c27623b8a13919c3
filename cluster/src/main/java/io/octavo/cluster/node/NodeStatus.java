package io.octavo.cluster.node;

import io.octavo.cluster.coordinator.StoreStatus;
import java.util.List;

/**
 * A node at one moment.
 *
 * @param tabletOutages why each tablet that is not serving is not
 */
public record NodeStatus(StoreStatus store, List<String> tabletOutages) {
    /** The summary that an operator or a load balancer acts on. */
    public enum Health {
        /** Every disk is sound, and every blob has its parts at home. */
        HEALTHY,
        /** Everything is served, with less redundancy than intended. */
        DEGRADED,
        UNAVAILABLE
    }

    public Health health() {
        if (!store.isAvailable() || !tabletOutages.isEmpty()) {
            return Health.UNAVAILABLE;
        }
        return store.isHealthy() ? Health.HEALTHY : Health.DEGRADED;
    }
}
