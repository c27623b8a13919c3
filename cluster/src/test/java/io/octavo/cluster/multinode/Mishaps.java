package io.octavo.cluster.multinode;

import static io.octavo.cluster.wire.MemoryNetwork.ANY;

import io.octavo.cluster.coordinator.Coordinator;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.cluster.simulation.Machine;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** What goes wrong in one round. Any number of nodes may be out at once, but only one loses its disks. */
final class Mishaps {
    private static final Duration OUTAGE_MAX = Duration.ofSeconds(9);
    private static final int MEMBERS_MAX = 5;

    private final Cluster cluster;
    private final Machine world;
    private final Wiring wiring;
    private boolean mayWipe;
    private boolean mayDrain = true;
    private boolean over;

    Mishaps(Cluster cluster, boolean mayWipe) {
        this.cluster = cluster;
        world = cluster.world;
        wiring = cluster.wiring;
        this.mayWipe = mayWipe;
        cluster.assembly.awkward = true;
    }

    void strike() {
        Member victim = victim();
        Duration time = world.upTo(world.oneIn(4) ? Duration.ofSeconds(1) : OUTAGE_MAX);
        switch (world.random.nextInt(21)) {
            case 0, 1, 2 -> pause(victim, time);
            case 3, 4, 5 -> cut(victim, time);
            case 6, 7, 8 -> lose(victim, time);
            case 9, 10 -> delay(victim, time);
            case 11, 12 -> crash(victim, time);
            case 13 ->
                (world.oneIn(3) ? cluster.members : List.of(victim))
                        .forEach(member -> crash(member, world.upTo(time.plusNanos(1))));
            case 14 -> restart(victim, time);
            case 15 -> wipe(victim, time);
            case 16 -> cluster.assembly.depose();
            case 17 -> growOrDrain(victim);
            case 18 -> cluster.assembly.deafen(victim.address, time);
            default -> moveTablet(time);
        }
    }

    void end() {
        world.chronicle.note("The calm begins");
        over = true;
        cluster.assembly.calm();
        wiring.heal();
        cluster.members.forEach(cluster::wake);
    }

    /** More often than not, the owner of a tablet. */
    private Member victim() {
        return cluster.withId(world.pick(cluster.assembly.latest().tablets()).owner())
                .filter(_ -> world.oneIn(2))
                .orElseGet(() -> world.pick(cluster.members));
    }

    private void pause(Member victim, Duration time) {
        if (victim.isAlive()) {
            world.chronicle.note(victim + " is paused");
            victim.host.pause();
            later(time, () -> cluster.wake(victim));
        }
    }

    private void cut(Member victim, Duration time) {
        List<String> side = cluster.addresses().stream()
                .filter(address -> address.equals(victim.address) || world.oneIn(5))
                .toList();
        boolean partial = world.oneIn(3);
        List<String> others = cluster.addresses().stream()
                .filter(address -> !side.contains(address) && !(partial && world.oneIn(2)))
                .toList();
        switch (world.random.nextInt(4)) {
            case 0 -> wiring.cutOneWay(side, others, time);
            case 1 -> wiring.cutOneWay(others, side, time);
            default -> wiring.cut(side, others, time);
        }
    }

    private void lose(Member victim, Duration time) {
        String caller = world.oneIn(2) ? victim.address : ANY;
        String callee = caller.equals(ANY) && world.oneIn(2) ? victim.address : ANY;
        double share = world.pick(List.of(0.02, 0.1, 0.3, 1.0));
        String what = "%s of the %%s between %s and %s are lost".formatted(share, caller, callee);
        if (world.oneIn(2)) {
            wiring.disturb(what.formatted("questions"), time, network -> network.loseQuestions(caller, callee, share));
        } else {
            wiring.disturb(what.formatted("answers"), time, network -> network.loseAnswers(caller, callee, share));
        }
    }

    private void delay(Member victim, Duration time) {
        String from = world.oneIn(2) ? victim.address : ANY;
        String to = from.equals(ANY) && world.oneIn(2) ? victim.address : ANY;
        Duration most = Duration.ofMillis(world.pick(List.of(10, 100, 1000, 6000)));
        wiring.disturb(
                "the way from %s to %s takes up to %d ms".formatted(from, to, most.toMillis()),
                time,
                network -> network.delay(from, to, Duration.ZERO, most));
    }

    private void crash(Member victim, Duration time) {
        boolean powerCut = !world.oneIn(3);
        world.chronicle.note(victim + (powerCut ? " loses power" : " is killed"));
        victim.kill(powerCut);
        if (world.oneIn(3)) {
            victim.loseStateFolder();
        }
        later(time, victim::start);
    }

    private void restart(Member victim, Duration time) {
        if (victim.isAwake()) {
            world.chronicle.note(victim + " is told to stop");
            var _ = victim.stop()
                    .thenRunAsync(
                            () -> {
                                victim.kill(false);
                                later(time, victim::start);
                            },
                            world);
        }
    }

    private void wipe(Member victim, Duration time) {
        if (mayWipe) {
            mayWipe = false;
            crash(victim, time);
            world.chronicle.note(victim + " is wiped");
            victim.wipe();
            cluster.sights.add(Sight.WIPE);
        }
    }

    private void growOrDrain(Member victim) {
        if (cluster.members.size() < MEMBERS_MAX && world.oneIn(2)) {
            cluster.add(cluster.addresses()).start();
            cluster.sights.add(Sight.JOIN);
        } else if (mayDrain && cluster.members.size() > 3) {
            mayDrain = false;
            command("drain " + victim, coordinator -> coordinator.nodes().drain(victim.address));
        }
    }

    /** As a leader might whose pulses are out of date. The old owner may have just lost touch. */
    private void moveTablet(Duration time) {
        TabletEntry tablet = world.pick(cluster.assembly.latest().tablets());
        NodeId to = world.pick(cluster.assembly.latest().presentNodes()).id();
        command(
                "move tablet " + tablet.id() + " to " + to,
                coordinator ->
                        coordinator.keeper().change(map -> map.withTablet(tablet.id(), entry -> entry.withOwner(to))));
        cluster.withId(tablet.owner()).filter(_ -> world.oneIn(2)).ifPresent(owner -> cut(owner, time));
    }

    private void command(String what, Function<Coordinator, CompletableFuture<?>> command) {
        cluster.command(world.pick(cluster.members), what, command);
    }

    private void later(Duration time, Runnable ending) {
        world.schedule(time, () -> {
            if (!over) {
                ending.run();
            }
        });
    }
}
