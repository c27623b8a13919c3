package io.octavo.cluster.multinode;

import io.octavo.cluster.simulation.Machine;
import java.time.Duration;
import java.util.List;

/**
 * The cluster that a seed runs.
 *
 * @param zoned whether each founder has a zone of its own
 */
record Shape(int founders, int disksEach, boolean zoned, Duration deadAfter, long splitBytes) {
    static Shape draw(Machine world) {
        boolean zoned = world.oneIn(10);
        return new Shape(
                zoned ? 3 : world.random.nextInt(3, 6),
                zoned ? 3 : world.random.nextInt(1, 3),
                zoned,
                world.oneIn(3) ? Duration.ofSeconds(5) : Duration.ofHours(1),
                world.pick(List.of(2000L, 5000L, Long.MAX_VALUE)));
    }

    String zoneOf(int index) {
        return zoned ? "zone" + index % founders : "";
    }
}
