package io.octavo.cluster.layout;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.map.DiskFacts;
import io.octavo.cluster.map.DiskFacts.Condition;
import io.octavo.cluster.map.GroupEntry;
import io.octavo.cluster.map.SlotId;
import io.octavo.cluster.map.Survival;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.label.DiskId;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A thousand nodes of ten disks. It prints its figures. */
class LargeClusterTest {
    private static final int NODES = 1000;
    private static final int DISKS_PER_NODE = 10;

    private final Fleet fleet = new Fleet();

    @ParameterizedTest
    @CsvSource({"BLOCK_4_2, 1, 4 8 12 16, 6000000", "MIRROR_3_DC, 3, 4 8 12 16, 6000000"})
    @Tag("long")
    void doesSoWithDisksOfDifferentSizesAndWithZones(Species species, int zones, String terabytes, int mapBytesMax) {
        isBalancedAndMovesOnlyTheShareOfADiskThatIsAdded(species, zones, terabytes, mapBytesMax);
    }

    @ParameterizedTest
    @CsvSource("BLOCK_4_2, 1, 8, 3000000")
    void isBalancedAndMovesOnlyTheShareOfADiskThatIsAdded(
            Species species, int zones, String terabytes, int mapBytesMax) {
        List<Long> sizes = Stream.of(terabytes.split(" ", -1))
                .map(size -> Long.parseLong(size) * Fleet.TERABYTE)
                .toList();
        RandomGenerator random = new SplittableRandom(1);
        for (int node = 0; node < NODES; node++) {
            int id = fleet.addNode("zone-" + node % zones);
            IntStream.range(0, DISKS_PER_NODE).forEach(_ -> fleet.addDisk(id, sizes.get(random.nextInt(sizes.size()))));
        }
        assertThat(fleet.layout().usualSpecies()).contains(species);

        fleet.found(species);

        assertThat(fleet.settle()).isEmpty();
        assertThat(fleet.shapes()).containsExactly("1".repeat(species.width()));
        assertThat(fleet.survival()).isEqualTo(new Survival(2, 2, zones > 1));
        DoubleSummaryStatistics balance = partsOfShares();
        assertThat(List.of(balance.getMin(), balance.getMax())).allMatch(part -> Math.abs(part - 1) < 0.1);
        Encoder encoded = new Encoder();
        fleet.map().encode(encoded);
        int mapBytes = encoded.finish().length();
        assertThat(mapBytes).isLessThan(mapBytesMax);

        int groups = fleet.map().groups().size();
        DiskId added = fleet.addDisk(500, 8 * Fleet.TERABYTE);
        List<SlotId> moved = fleet.settle();
        double share = slotsPerByte() * 8 * Fleet.TERABYTE;
        assertThat(moved).allMatch(slot -> slot.disk().equals(added));
        assertThat(moved.size() / share).isBetween(0.9, 1.1);

        DiskId dead = new DiskId(1, 1);
        List<GroupEntry> hit = fleet.map().groups().stream()
                .filter(group -> group.touches(dead))
                .toList();
        long peers = hit.stream()
                        .flatMap(group -> group.slots().stream())
                        .map(SlotId::disk)
                        .distinct()
                        .count()
                - 1;
        fleet.set(dead, Condition.DEAD);
        assertThat(fleet.settle().stream().map(SlotId::disk).distinct()).hasSameSizeAs(hit);
        assertThat(peers).isGreaterThan(hit.size() * (species.width() - 2L));

        System.out.printf(
                "%s on disks of %s TB: %d groups, a map of %d bytes; disks hold %.3f to %.3f of their shares; "
                        + "a new disk draws %d slots for a share of %.2f; a dead one is rebuilt from %d disks onto %d%n",
                species,
                terabytes,
                groups,
                mapBytes,
                balance.getMin(),
                balance.getMax(),
                moved.size(),
                share,
                peers,
                hit.size());
    }

    private DoubleSummaryStatistics partsOfShares() {
        Map<DiskId, Long> slots = fleet.slotCounts();
        double slotsPerByte = slotsPerByte();
        return fleet.facts.entrySet().stream()
                .mapToDouble(disk -> slots.getOrDefault(disk.getKey(), 0L)
                        / (slotsPerByte * disk.getValue().capacityBytes()))
                .summaryStatistics();
    }

    private double slotsPerByte() {
        return fleet.map().groups().stream()
                        .mapToInt(group -> group.seats().size())
                        .sum()
                / fleet.facts.values().stream()
                        .mapToDouble(DiskFacts::capacityBytes)
                        .sum();
    }
}
