package io.octavo.cluster.node;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.coordinator.Coordinator;
import io.octavo.cluster.coordinator.StoreStatus;
import io.octavo.cluster.hosting.Hosting;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.cluster.peers.Peer;
import io.octavo.cluster.peers.Pulse;
import io.octavo.cluster.peers.TabletPulse;
import io.octavo.cluster.upkeep.Scrub;
import io.octavo.cluster.wire.Call;
import io.octavo.cluster.wire.Format;
import io.octavo.cluster.wire.Format.Nothing;
import io.octavo.cluster.wire.Network;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.StorageException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts the status of a store together from all its nodes, and has all of them scrub. Its methods block. */
final class StatusBoard {
    private static final Logger LOG = LoggerFactory.getLogger(StatusBoard.class);
    private static final Duration PROBE_WAIT_MAX = Duration.ofSeconds(1);
    private static final Duration DETAILS_DEADLINE = Duration.ofSeconds(2);
    private static final Duration SCRUB_DEADLINE = Duration.ofSeconds(30);

    static final Call<Nothing, Details> DETAILS =
            new Call<>(49, "details", Call.Lane.CONTROL, Format.NOTHING, Details.FORMAT);
    static final Call<Nothing, Nothing> SCRUB =
            new Call<>(50, "scrub", Call.Lane.CONTROL, Format.NOTHING, Format.NOTHING);

    private final Coordinator coordinator;
    private final Hosting tablets;
    private final Scrub scrub;
    private final Background background;

    StatusBoard(Coordinator coordinator, Hosting tablets, Scrub scrub, Background background) {
        this.coordinator = coordinator;
        this.tablets = tablets;
        this.scrub = scrub;
        this.background = background;
    }

    void serve(Network network) {
        network.serve(DETAILS, _ -> CompletableFuture.supplyAsync(this::details, background.scheduler()));
        network.serve(SCRUB, _ -> scrub.request().thenApply(_ -> Nothing.NOTHING));
    }

    /** Looks at the disks first, so that one which has just been emptied does not pass for sound. */
    NodeStatus status() {
        Scheduler scheduler = background.scheduler();
        scheduler.await(CompletableFuture.anyOf(
                CompletableFuture.allOf(
                        coordinator.disks().probe(), coordinator.peers().refresh()),
                scheduler.sleep(PROBE_WAIT_MAX)));
        // Repairs hand a blob on from backlog to scrub to the note of its loss, so these are read in that order.
        StoreStatus store = coordinator.status();
        List<String> outages = new ArrayList<>();
        List<String> delays = new ArrayList<>();
        List<NodeStatus.TabletState> states = tabletStates(outages, delays);
        Details all;
        try {
            all = details();
        } catch (StorageException stopped) {
            (store.nodes().isEmpty() ? outages : delays).add(String.valueOf(stopped.getMessage()));
            all = new Details(0, scrub.status(), background.activities());
        }
        List<Peer> up = peersUp();
        List<CompletableFuture<Details>> asked = up.stream()
                .map(peer -> peer.call(DETAILS, Nothing.NOTHING, DETAILS_DEADLINE))
                .toList();
        for (int index = 0; index < up.size(); index++) {
            NodeId node = up.get(index).entry().id();
            try {
                all = all.plus(scheduler.await(asked.get(index)), node);
            } catch (StorageException failure) {
                LOG.debug("Node {} gives no details", node, failure);
                delays.add("node " + node + " does not say how its work goes");
            }
        }
        return new NodeStatus(store, states, outages, delays, all.lostBlobs(), all.scrub(), all.activities());
    }

    /** Completes once a scrub has begun on every node that is up. */
    CompletableFuture<Void> scrubAll() {
        return Futures.all(peersUp().stream()
                        .map(peer -> peer.call(SCRUB, Nothing.NOTHING, SCRUB_DEADLINE))
                        .toList())
                .thenAcceptBoth(scrub.request(), (_, _) -> {});
    }

    private Details details() {
        Scrub.Status scrubbed = scrub.status();
        return new Details(tablets.lostBlobs(), scrubbed, background.activities());
    }

    private List<Peer> peersUp() {
        return coordinator.peers().all().stream()
                .filter(peer -> peer.pulse().isPresent())
                .toList();
    }

    /** A tablet that is about to serve again makes no cluster unavailable, or a balancer would drop all its nodes at once. */
    private List<NodeStatus.TabletState> tabletStates(List<String> outages, List<String> delays) {
        ClusterMap map = coordinator.map();
        Map<NodeId, Pulse> pulses =
                coordinator.presence().pulses().stream().collect(Collectors.toMap(Pulse::node, pulse -> pulse));
        List<NodeStatus.TabletState> states = new ArrayList<>();
        for (TabletEntry tablet : map.tablets()) {
            Optional<TabletPulse> pulse =
                    Optional.ofNullable(pulses.get(tablet.owner())).flatMap(owner -> owner.tablet(tablet));
            String failure = pulse.map(TabletPulse::failure).orElse("");
            boolean unborn = tablet.parent() != null && !tablet.started();
            if (!failure.isEmpty()) {
                (unborn ? delays : outages).add(failure);
            } else if (pulse.filter(TabletPulse::running).isEmpty()) {
                (unborn || map.isCluster() ? delays : outages).add("tablet " + tablet.id() + " is starting");
            }
            states.add(new NodeStatus.TabletState(
                    tablet.id(),
                    tablet.owner(),
                    tablet.generation(),
                    pulse.map(TabletPulse::bytes).orElse(0L)));
        }
        return states;
    }
}
