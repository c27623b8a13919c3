package io.octavo.cluster.multinode;

import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.coordinator.Coordinator;
import io.octavo.cluster.coordinator.StoreStatus;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.cluster.range.Target;
import io.octavo.cluster.simulation.Audit;
import io.octavo.cluster.simulation.Machine;
import io.octavo.cluster.tablet.TablesOfFiles;
import io.octavo.storage.async.Futures;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The nodes of one run, and what the driver can see of them. */
final class Cluster implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(3);
    private static final Duration GLANCE = Duration.ofMillis(500);

    final Machine world;
    final Bug bug;
    final Shape shape;
    final Set<Sight> sights = EnumSet.noneOf(Sight.class);
    final Wiring wiring;
    final Assembly assembly;
    final Grants grants;

    /** Those that have not been removed. */
    final List<Member> members = new ArrayList<>();

    private final Path folder;
    private int made;

    Cluster(long seed, Bug bug, Path folder) {
        this.bug = bug;
        this.folder = folder;
        world = new Machine(seed);
        shape = Shape.draw(world);
        wiring = new Wiring(world);
        assembly = new Assembly(world, wiring, sights);
        grants = new Grants(bug, sights);
        world.chronicle.note(shape.toString());
        List<String> founders = IntStream.range(0, shape.founders())
                .mapToObj(Cluster::addressOf)
                .toList();
        founders.forEach(_ -> add(founders));
    }

    /** A blank node, which has not started. */
    Member add(List<String> peers) {
        Member member = new Member(this, addressOf(made), shape.zoneOf(made), peers, folder.resolve("state" + made));
        made++;
        members.add(member);
        return member;
    }

    List<String> addresses() {
        return members.stream().map(member -> member.address).toList();
    }

    List<Member> awake() {
        return members.stream().filter(Member::isAwake).toList();
    }

    Optional<Member> withId(NodeId id) {
        String address = assembly.latest().node(id).orElseThrow().address();
        return members.stream().filter(member -> member.address.equals(address)).findFirst();
    }

    void runFor(Duration time) {
        world.run(time, () -> false);
    }

    /** Runs blocking code on a node, and fails the run if that throws or does not end. */
    void on(Member member, Consumer<Member.Running> work) {
        CompletableFuture<Void> done = new CompletableFuture<>();
        Member.Running running = member.running().orElseThrow();
        member.host.spawn(() -> {
            work.accept(running);
            done.complete(null);
        });
        world.run(PATIENCE, done::isDone);
        if (!done.isDone()) {
            throw world.chronicle.violation("a request to " + member + " never ends", null);
        }
    }

    /** Gives a node an order, which may fail, and does not wait. */
    void command(Member member, String what, Function<Coordinator, CompletableFuture<?>> command) {
        member.running()
                .ifPresent(node -> member.host.execute(() -> {
                    world.chronicle.note(member + " is told to " + what);
                    Futures.onOutcome(
                            command.apply(node.coordinator()),
                            _ -> {},
                            failure -> world.chronicle.note("Cannot " + what + ": " + failure.getMessage()));
                }));
    }

    void wake(Member member) {
        if (member.host.isPaused()) {
            world.chronicle.note(member + " wakes");
            member.host.wake();
            member.generations().forEach((tablet, generation) -> {
                if (awake().stream().anyMatch(other -> other.generations().getOrDefault(tablet, 0) > generation)) {
                    sights.add(Sight.TWO_OWNERS);
                }
            });
        }
    }

    /** For a cluster without ailments. */
    boolean survivesANode() {
        return members.getFirst().running().orElseThrow().coordinator().status().nodeFailuresSurvivable() > 0;
    }

    /** Gives what is still wrong when the time is over, if anything is. */
    List<String> runUntilNone(Duration time, Supplier<List<String>> troubles) {
        for (long end = world.after(time); ; runFor(GLANCE)) {
            List<String> left = troubles.get();
            if (left.isEmpty() || world.now() >= end) {
                return left;
            }
        }
    }

    void awaitNone(Supplier<List<String>> troubles) {
        List<String> left = runUntilNone(PATIENCE, troubles);
        if (!left.isEmpty()) {
            throw world.chronicle.violation("the cluster is stuck: " + left, null);
        }
    }

    /** Empty if every node calls the latest map healthy, and every tablet runs. */
    List<String> ailments() {
        for (Member member : members) {
            Coordinator coordinator =
                    member.running().map(Member.Running::coordinator).orElse(null);
            if (coordinator == null
                    || coordinator.map().groups().isEmpty()
                    || coordinator.map().epoch() < assembly.latest().epoch()) {
                return List.of(member + " has not started, or lags");
            }
            StoreStatus status = coordinator.status();
            if (!status.isHealthy() || !status.isAvailable()) {
                return List.of(member + " says " + status);
            }
        }
        return assembly.latest().tablets().stream()
                .filter(tablet -> running(tablet).isEmpty())
                .map(tablet -> tablet + " does not run: "
                        + withId(tablet.owner())
                                .flatMap(Member::running)
                                .map(parts -> parts.hosting().outages()))
                .toList();
    }

    /** For a cluster without ailments. */
    Audit audit() {
        ClusterMap map = assembly.latest();
        return new Audit(
                map,
                id -> running(map.tablet(id).orElseThrow()).orElseThrow().owner(),
                members.stream()
                        .flatMap(member -> member.running().orElseThrow().coordinator().disks().all().stream())
                        .toList(),
                disk -> withId(NodeId.of(disk)).orElseThrow().rack);
    }

    long lostBlobs() {
        return members.stream()
                .mapToLong(member -> member.running().orElseThrow().hosting().lostBlobs())
                .sum();
    }

    @Override
    public void close() {
        members.forEach(member -> member.kill(false));
        world.chronicle.close();
        new TablesOfFiles().destroy(folder);
    }

    private Optional<ContentTablet> running(TabletEntry tablet) {
        return withId(tablet.owner())
                .flatMap(Member::running)
                .filter(parts -> parts.coordinator().leases().isHeld())
                .filter(parts -> parts.hosting().reports().stream()
                        .anyMatch(report -> report.id().equals(tablet.id())
                                && report.generation() > 0
                                && report.generation() == tablet.generation()))
                .map(parts -> parts.hosting()
                        .deliver(tablet.id(), new Target.Named(tablet.id()), CompletableFuture::completedFuture))
                .filter(found -> found.state() == Future.State.SUCCESS)
                .map(CompletableFuture::join);
    }

    private static String addressOf(int index) {
        return "node" + (index + 1);
    }
}
