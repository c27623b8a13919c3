package io.octavo.cluster.multinode;

import io.octavo.cluster.simulation.Machine;
import io.octavo.cluster.wire.MemoryNetwork;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Consumer;

/** The network between the nodes, and its troubles, each of which ends by itself. */
final class Wiring {
    private record Trouble(Consumer<MemoryNetwork> cause, BiPredicate<String, String> parts) {}

    final MemoryNetwork network;

    private final Machine world;
    private final List<Trouble> troubles = new ArrayList<>();

    Wiring(Machine world) {
        this.world = world;
        network = new MemoryNetwork(world, world.random);
    }

    boolean connects(String one, String other) {
        return troubles.stream().noneMatch(trouble -> trouble.parts.test(one, other) || trouble.parts.test(other, one));
    }

    void cutOneWay(List<String> from, List<String> to, Duration time) {
        add(
                "nothing gets from " + from + " to " + to,
                time,
                new Trouble(
                        wires -> from.forEach(one -> to.forEach(other -> wires.cut(one, other))),
                        (one, other) -> from.contains(one) && to.contains(other)));
    }

    void cut(List<String> side, List<String> otherSide, Duration time) {
        cutOneWay(side, otherSide, time);
        cutOneWay(otherSide, side, time);
    }

    /** For a trouble that lets a leader keep its majority. */
    void disturb(String what, Duration time, Consumer<MemoryNetwork> cause) {
        add(what, time, new Trouble(cause, (_, _) -> false));
    }

    void heal() {
        troubles.clear();
        network.heal();
    }

    private void add(String what, Duration time, Trouble trouble) {
        world.chronicle.note("For " + time.toMillis() + " ms, " + what);
        troubles.add(trouble);
        trouble.cause.accept(network);
        world.schedule(time, () -> {
            if (troubles.remove(trouble)) {
                world.chronicle.note("It is over that " + what);
                network.heal();
                troubles.forEach(other -> other.cause.accept(network));
            }
        });
    }
}
