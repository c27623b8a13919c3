package io.octavo.cluster.node;

import io.octavo.cluster.content.ContentPolicy;
import io.octavo.cluster.coordinator.Coordinator;
import io.octavo.cluster.hosting.Hosting;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.cluster.peers.Pulse;
import io.octavo.cluster.peers.TabletPulse;
import io.octavo.cluster.relay.Relay;
import io.octavo.cluster.relay.RelayServices;
import io.octavo.cluster.routing.Router;
import io.octavo.cluster.split.SplitPolicy;
import io.octavo.cluster.tablet.TabletServices;
import io.octavo.storage.async.Scheduler;
import java.util.List;

/** The tablets of one node, and its way to those of all nodes. */
public final class Tenants {
    private final Coordinator coordinator;
    private final SplitPolicy splits;
    private final Hosting hosting;

    /** Boots what the map gives to this node, from now on. */
    public Tenants(Coordinator coordinator, TabletServices services, ContentPolicy contents, SplitPolicy splits) {
        this.coordinator = coordinator;
        this.splits = splits;
        Scheduler scheduler = services.scheduler();
        hosting = new Hosting(
                coordinator.self(),
                coordinator.keeper(),
                services,
                contents,
                splits,
                this::hasNodeToSpare,
                local -> coordinator.map().isCluster()
                        ? Relay.open(
                                new RelayServices(
                                        coordinator.self(),
                                        coordinator.network(),
                                        coordinator.keeper(),
                                        coordinator.maps(),
                                        coordinator.peers(),
                                        coordinator.leases(),
                                        scheduler),
                                local)
                        : new Router(coordinator::map, scheduler, local));
        // A new cluster has no groups until its founders have met.
        coordinator.listen(map -> {
            if (!map.groups().isEmpty()) {
                hosting.follow(map);
            }
        });
        coordinator.presence().tellOf(this::pulses);
    }

    public Hosting hosting() {
        return hosting;
    }

    /** The halves of a tablet that has split for its load are still hot. */
    private List<TabletPulse> pulses() {
        return hosting.reports().stream()
                .map(tablet -> new TabletPulse(
                        tablet.id(),
                        tablet.generation() > 0,
                        tablet.tableBytes(),
                        tablet.requestsASecond() > splits.requestsASecond() / 4,
                        tablet.failing() ? String.valueOf(tablet.outage()) : ""))
                .toList();
    }

    private boolean hasNodeToSpare() {
        List<Pulse> up = coordinator.presence().pulses();
        return up.stream()
                                .flatMap(pulse -> pulse.tablets().stream())
                                .filter(tablet -> tablet.hot() && !tablet.id().equals(TabletEntry.SYSTEM))
                                .count()
                        < up.size()
                && up.size() > 1;
    }
}
