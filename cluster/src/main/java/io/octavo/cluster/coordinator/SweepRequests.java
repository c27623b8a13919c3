package io.octavo.cluster.coordinator;

import io.octavo.cluster.background.Routine;
import io.octavo.cluster.group.GroupCare;
import io.octavo.cluster.group.GroupProxy;
import io.octavo.cluster.map.GroupEntry;
import io.octavo.cluster.map.MapKeeper;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.peers.Fleet;
import io.octavo.cluster.peers.Peer;
import io.octavo.cluster.wire.Call;
import io.octavo.cluster.wire.Format;
import io.octavo.cluster.wire.Format.Nothing;
import io.octavo.cluster.wire.Network;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.vdisk.GroupId;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Gets the sweeps that any node's backlog asks for to the node that has the group in its care. A note of strays is
 * withdrawn only after that node has made its own.
 */
final class SweepRequests {
    static final Call<Long, Nothing> SWEEP =
            new Call<>(37, "ask for a sweep", Call.Lane.CONTROL, Format.NUMBER, Format.NOTHING);

    private static final Duration PAUSE = Duration.ofMillis(500);
    private static final Duration DEADLINE = Duration.ofSeconds(10);

    /** Both nodes show the need for this long, so that a status which asks first one and then the other cannot miss it. */
    private static final Duration OVERLAP = Duration.ofMillis(1500);

    private final MapKeeper keeper;
    private final Fleet fleet;
    private final MapDirectory directory;
    private final GroupProxy proxy;
    private final Scheduler scheduler;

    SweepRequests(MapKeeper keeper, Fleet fleet, MapDirectory directory, GroupProxy proxy, Scheduler scheduler) {
        this.keeper = keeper;
        this.fleet = fleet;
        this.directory = directory;
        this.proxy = proxy;
        this.scheduler = scheduler;
    }

    Routine routine(Network network) {
        network.serve(
                SWEEP,
                group -> proxy.care(new GroupId(group.intValue()))
                        .backlog()
                        .requestSweep()
                        .thenApply(_ -> Nothing.NOTHING));
        return new Routine(
                "Asking for sweeps",
                scheduler,
                PAUSE,
                () -> Futures.all(directory.map().groups().stream()
                                .map(this::attend)
                                .toList())
                        .thenApply(_ -> false));
    }

    private CompletableFuture<Void> attend(GroupEntry group) {
        GroupCare care = proxy.care(group.id());
        Optional<NodeId> caretaker = directory.caretakerOf(group);
        if (caretaker.equals(Optional.of(fleet.self()))) {
            return Futures.inTurn(
                    group.strays().stream().filter(fleet::isGone).toList(),
                    gone -> care.backlog()
                            .requestSweep()
                            .thenCompose(_ -> keeper.change(
                                    map -> map.withGroup(group.id(), entry -> entry.withStrays(gone, false)))));
        }
        Optional<Peer> peer = caretaker.flatMap(fleet.peers()::peer);
        if (peer.isEmpty() || !care.backlog().wantsSweep() || care.view().down() != 0) {
            return Futures.done();
        }
        long ticket = care.backlog().ticket();
        return peer.get()
                .call(SWEEP, (long) group.id().value(), DEADLINE)
                .thenCompose(_ -> scheduler.sleep(OVERLAP))
                .thenRun(() -> care.backlog().swept(ticket));
    }
}
