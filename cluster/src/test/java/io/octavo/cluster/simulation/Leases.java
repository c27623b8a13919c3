package io.octavo.cluster.simulation;

import io.octavo.cluster.tablet.Lease;
import io.octavo.cluster.tablet.Tablet;
import io.octavo.cluster.tablet.TabletAuthority;
import io.octavo.cluster.tablet.Tenure;
import io.octavo.storage.blob.TabletId;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Leases as they are between nodes: an owner that is being replaced goes on serving until its time has run out. */
final class Leases implements TabletAuthority {
    private record Grace(int generation, long until) {}

    private final TabletAuthority coordinator;
    private final Machine machine;
    private final Map<TabletId, Grace> graces = new HashMap<>();

    Leases(TabletAuthority coordinator, Machine machine) {
        this.coordinator = coordinator;
        this.machine = machine;
    }

    void extend(Tablet zombie, Duration time) {
        graces.put(zombie.id(), new Grace(zombie.generation(), machine.after(time)));
    }

    @Override
    public CompletableFuture<Tenure> acquire(TabletId tablet) {
        return coordinator
                .acquire(tablet)
                .thenApply(tenure -> new Tenure(
                        tablet, tenure.generation(), tenure.journalGroups(), tenure.started(), leaseOf(tenure)));
    }

    @Override
    public CompletableFuture<Void> markStarted(TabletId tablet) {
        return coordinator.markStarted(tablet);
    }

    private Lease leaseOf(Tenure tenure) {
        return new Lease() {
            @Override
            public CompletableFuture<Void> begun() {
                return machine.sleep(Duration.ofNanos(grace().until - machine.now()));
            }

            @Override
            public boolean holds() {
                return tenure.lease().holds()
                        || (grace().generation == tenure.generation() && machine.now() < grace().until);
            }

            private Grace grace() {
                return graces.getOrDefault(tenure.tablet(), new Grace(0, 0));
            }
        };
    }
}
