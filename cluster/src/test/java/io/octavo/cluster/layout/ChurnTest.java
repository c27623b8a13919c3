package io.octavo.cluster.layout;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.DiskFacts;
import io.octavo.cluster.map.DiskFacts.Condition;
import io.octavo.cluster.map.GroupEntry;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.map.NodeEntry.Standing;
import io.octavo.cluster.map.SlotId;
import io.octavo.cluster.map.Survival;
import io.octavo.storage.label.DiskId;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Small clusters grow, shrink and lose nodes at random. Planning must end after each change, and end well spread. */
class ChurnTest {
    private static final int SEEDS = 40;
    private static final int CHANGES = 10;

    private Fleet fleet;
    private Species species;
    private RandomGenerator random;
    private int zones;

    @ParameterizedTest
    @EnumSource
    void endsAsWellSpreadAsTheDisksAllow(Species chosen) {
        species = chosen;
        for (int seed = 0; seed < SEEDS; seed++) {
            try {
                run(seed);
            } catch (AssertionError | RuntimeException failure) {
                throw new AssertionError("seed " + seed, failure);
            }
        }
    }

    private void run(int seed) {
        random = new SplittableRandom(seed);
        zones = species.realms() > 1 ? random.nextInt(3, 6) : random.nextInt(1, 6);
        fleet = seed % 3 == 0 ? Fleet.grownFrom(species, "a", species.width()) : Fleet.of("a1");
        while (!fleet.layout().fits(species)) {
            addNode();
        }
        if (fleet.map().groups().isEmpty()) {
            fleet.found(species);
        }
        for (int change = 0; change < CHANGES; change++) {
            fleet.settle();
            assertWellSpread();
            List<NodeEntry> present = fleet.map().presentNodes();
            int node = present.get(random.nextInt(present.size())).id().value();
            switch (random.nextInt(5)) {
                case 0 -> addNode();
                case 1 -> fleet.addDisk(node, (Fleet.TERABYTE / 4) << random.nextInt(5));
                case 2 -> drain(node);
                case 3 -> outage(() -> fleet.set(node, Condition.DEAD));
                default -> outage(() -> fleet.set(new DiskId(node, 1), Condition.DEAD));
            }
        }
    }

    private void addNode() {
        fleet.join("abcde".charAt(random.nextInt(zones)) + Integer.toString(random.nextInt(1, 5)));
    }

    private void drain(int node) {
        fleet.stand(node, Standing.DRAINING);
        if (fleet.layout().fits(species)) {
            fleet.settle();
            assertThat(fleet.slotCounts().keySet()).noneMatch(disk -> disk.node() == node);
            fleet.stand(node, Standing.REMOVED);
        } else {
            fleet.stand(node, Standing.MEMBER);
        }
    }

    /** Whatever was survived before is survived by the layout that an outage leaves. */
    private void outage(Runnable death) {
        Map<DiskId, DiskFacts> healthy = Map.copyOf(fleet.facts);
        Survival before = fleet.survival();

        death.run();
        fleet.settle();

        assertThat(fleet.survival().nodes()).isGreaterThanOrEqualTo(Math.min(1, before.nodes()));
        assertThat(before.zone() && !fleet.survival().zone()).isFalse();
        fleet.facts.putAll(healthy);
    }

    private void assertWellSpread() {
        ClusterMap map = fleet.map();
        List<SlotId> disks = map.presentNodes().stream()
                .flatMap(node -> map.disksOf(node.id()).stream())
                .map(disk -> new SlotId(disk.id(), 0))
                .toList();
        if (species.realms() > 1) {
            for (GroupEntry group : map.groups()) {
                List<String> used = group.slots().stream().map(fleet::zoneOf).toList();
                assertThat(used.stream().distinct()).hasSize(3);
                for (int first = 0; first < 9; first += 3) {
                    String zone = used.get(first);
                    assertThat(used.subList(first, first + 3)).containsOnly(zone);
                    assertThat(Fleet.shapeOf(group.slots().subList(first, first + 3).stream()))
                            .isEqualTo(evenShape(
                                    disks.stream()
                                            .filter(disk -> fleet.zoneOf(disk).equals(zone)),
                                    3));
                }
            }
        } else if (Fleet.countBy(disks.stream(), fleet::zoneOf).values().stream()
                        .mapToLong(count -> Math.min(count, species.toleratedFailures()))
                        .sum()
                >= species.width()) {
            assertThat(fleet.survival().zone()).isTrue();
        } else {
            assertThat(fleet.shapes()).containsExactly(evenShape(disks.stream(), species.width()));
        }
    }

    /** Deals members round the nodes: the first disk of each, then the second. */
    private static String evenShape(Stream<SlotId> disks, int members) {
        return Fleet.shapeOf(
                disks.sorted(Comparator.comparingInt(disk -> disk.disk().number()))
                        .limit(members));
    }
}
