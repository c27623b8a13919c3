package io.octavo.cluster.layout;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.cluster.map.DiskFacts;
import io.octavo.cluster.map.DiskFacts.Condition;
import io.octavo.cluster.map.GroupEntry;
import io.octavo.cluster.map.SlotId;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.vdisk.GroupId;
import java.util.Collections;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class LayoutTest {
    private static final long SIZE = 1000;

    private final Map<DiskId, DiskFacts> facts = new HashMap<>();
    private ClusterMap map;

    @ParameterizedTest
    @EnumSource
    void leavesANewStoreAsItIs(Species species) {
        for (int disks = species.width(); disks <= 24; disks++) {
            found(species, disks);
            assertThat(settle()).isZero();
        }
    }

    @ParameterizedTest
    @CsvSource({"1000, 7", "500, 3", "250, 1", "100, 1", "50000, 8"})
    void anAddedDiskTakesItsShareAndNothingElseMoves(long size, int slots) {
        found(Species.BLOCK_4_2, 8);
        DiskId added = add(size);

        assertThat(settle()).isEqualTo(slots);
        assertThat(map.slotsOn(added)).hasSize(slots);
    }

    @Test
    void aDiskTooSmallForAnyExistingSlotGetsANewGroup() {
        found(Species.BLOCK_4_2, 8);
        DiskId tiny = add(20);

        settle();

        assertThat(map.groups())
                .filteredOn(group -> group.touches(tiny))
                .containsExactly(map.groups().get(8));
    }

    @Test
    void staysEvenWhileItGrowsByOneDiskAtATime() {
        found(Species.BLOCK_4_2, 8);
        while (map.disks().size() < 60) {
            add(SIZE);
            settle();

            IntSummaryStatistics slots = map.disks().stream()
                    .mapToInt(disk -> map.slotsOn(disk.id()).size())
                    .summaryStatistics();
            assertThat(slots.getMin()).isGreaterThanOrEqualTo(6);
            assertThat(slots.getMax() - slots.getMin()).isLessThanOrEqualTo(1);
        }
    }

    @Test
    void replacesADeadDiskButWaitsForOneThatIsOnlyDown() {
        found(Species.BLOCK_4_2, 9);
        DiskId failed = new DiskId(1, 4);

        facts.put(failed, new DiskFacts(Condition.DOWN, 0, 0, 0, 0));
        assertThat(settle()).isZero();
        facts.put(failed, new DiskFacts(Condition.DEAD, 0, 0, 0, 0));
        assertThat(settle()).isEqualTo(8);
        assertThat(map.slotsOn(failed)).isEmpty();
    }

    @Test
    void movesNothingForASizeThatDriftsOrToADiskThatHasOnlyJustReturned() {
        found(Species.BLOCK_4_2, 8);
        DiskId added = add(SIZE);
        settle();

        facts.put(added, new DiskFacts(Condition.SERVING, SIZE + 10, 200, 800, 0));
        facts.put(add(SIZE), new DiskFacts(Condition.RECOVERING, SIZE, 0, SIZE, 0));

        assertThat(settle()).isZero();
    }

    @Test
    void leavesADeadDiskInItsGroupsWhenNoOtherHasRoom() {
        found(Species.BLOCK_4_2, 9);
        facts.replaceAll((_, _) -> new DiskFacts(Condition.SERVING, SIZE, 950, 50, 0));
        facts.put(new DiskId(1, 4), new DiskFacts(Condition.DEAD, 0, 0, 0, 0));

        assertThat(settle()).isZero();
    }

    @Test
    void aMemberWhoseNewDiskDiesKeepsItsDonorAndIsRebuilt() {
        found(Species.MIRROR_3, 3);
        DiskId first = add(SIZE);
        map = layout().improve().applyTo(map);
        Set<SlotId> donors = donors();
        facts.put(first, new DiskFacts(Condition.DEAD, 0, 0, 0, 0));
        add(SIZE);

        Layout.Plan plan = layout().improve();
        map = plan.applyTo(map);

        assertThat(plan.openings()).hasSameSizeAs(donors).allMatch(Layout.Opening::rebuilding);
        assertThat(donors()).isEqualTo(donors);
    }

    @Test
    void reencodingGivesEveryGroupASuccessorAndEveryJournalAPlaceInIt() {
        found(Species.NONE, 1);
        map = map.withTablet(new TabletId(1), TabletEntry::nextGeneration);
        IntStream.range(0, 7).forEach(_ -> add(SIZE));
        List<GroupEntry> old = map.groups();

        map = layout().reencode(Species.BLOCK_4_2).applyTo(map);

        assertThat(map.writableGroups()).hasSameSizeAs(old).allMatch(group -> group.species() == Species.BLOCK_4_2);
        assertThat(map.tablets().getFirst().journalGroups()).containsExactly(new GroupId(1), new GroupId(9));
        assertThat(map.withoutGroup(new GroupId(1)).tablets().getFirst().journalGroups())
                .containsExactly(new GroupId(9));
    }

    private void found(Species species, int disks) {
        map = ClusterMap.ofLoneNode(new UUID(1, 2), Bytes.EMPTY, species, Collections.nCopies(disks, "disk"));
        map.disks().forEach(disk -> facts.put(disk.id(), new DiskFacts(Condition.SERVING, SIZE, 200, 800, 0)));
    }

    private DiskId add(long size) {
        DiskId id = new DiskId(1, map.disks().size() + 1);
        map = map.withNewDisk(DiskEntry.member(id, 0, new DiskEntry.Site("added", "/", false, true)));
        facts.put(id, new DiskFacts(Condition.SERVING, size, 0, size, 0));
        return id;
    }

    /** Carries out plans, with every move arriving at once, until there is none. Gives the number of slots opened. */
    private int settle() {
        int opened = 0;
        for (Layout.Plan plan = layout().improve(); !plan.edits().isEmpty(); plan = layout().improve()) {
            opened += plan.openings().size();
            assertThat(opened).isLessThan(1000);
            map = plan.applyTo(map);
            assertThat(map.groups().stream().flatMap(GroupEntry::slotsAndDonors))
                    .doesNotHaveDuplicates();
            assertThat(map.groups())
                    .allSatisfy(group ->
                            assertThat(group.slotsAndDonors().map(SlotId::disk)).doesNotHaveDuplicates());
            for (int index = 0; index < map.species().width(); index++) {
                int member = index;
                map = map.withEachGroup(group -> group.withoutDonor(member));
            }
        }
        return opened;
    }

    private Set<SlotId> donors() {
        return map.groups().stream()
                .flatMap(group -> group.seats().stream())
                .flatMap(seat -> Stream.ofNullable(seat.donor()))
                .collect(Collectors.toSet());
    }

    private Layout layout() {
        return new Layout(map, facts::get);
    }
}
