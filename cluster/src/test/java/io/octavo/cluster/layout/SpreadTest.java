package io.octavo.cluster.layout;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.map.DiskFacts;
import io.octavo.cluster.map.DiskFacts.Condition;
import io.octavo.cluster.map.GroupEntry;
import io.octavo.cluster.map.NodeEntry.Standing;
import io.octavo.cluster.map.SlotId;
import io.octavo.cluster.map.Survival;
import io.octavo.storage.label.DiskId;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SpreadTest {
    @ParameterizedTest
    @CsvSource({
        "8,                    BLOCK_4_2,   8,        0, false",
        "2 2,                  BLOCK_2_1,   22,       0, false",
        "1 1 1,                MIRROR_3,    111,      1, false",
        "8 8 8,                MIRROR_3,    111,      1, false",
        "4 4,                  BLOCK_4_2,   44,       0, false",
        "1 1 1 1,              BLOCK_2_1,   1111,     1, false",
        "1 1 1 1 1 1 1,        BLOCK_2_1,   1111,     1, false",
        "a1 b1 c1,             MIRROR_3,    111,      1, true",
        "a2 b2 c2 d2,          BLOCK_4_2,   2222,     1, true",
        "a3 b3 c3 d3,          MIRROR_3_DC, 333,      1, true",
        "a1 a1 a1 b1 b1 b1 c1 c1 c1, MIRROR_3_DC, 111111111, 2, true",
        "8 2 2 1,              BLOCK_2_1,   1111,     1, false",
        "2 2 2 2,              BLOCK_4_2,   2222,     1, false",
        "4 4 4 4 4,            BLOCK_4_2,   22211,    1, false",
        "1 1 1 1 1 1 1 1,      BLOCK_4_2,   11111111, 2, false",
        "a2 a2 b2 b2,          BLOCK_4_2,   2222,     1, false",
        "a2 a2 b2 b2 c2,       MIRROR_3,    111,      1, true",
        "a1 a1 b1 c1 d1,       BLOCK_2_1,   1111,     1, true",
        "a1 a1 a1 b1 b1 c2 d2, BLOCK_4_2,   221111,   1, true",
        "a3 b3 c3,             MIRROR_3_DC, 333,      1, true",
        "a2 a2 a2 b2 b2 c4 d1, MIRROR_3_DC, 321111,   1, true"
    })
    void foundsTheUsualSpeciesAsWellSpreadAsTheNodesAllow(
            String nodes, Species species, String shape, int nodesLost, boolean zoneLost) {
        Fleet fleet = Fleet.of(nodes);
        assertThat(fleet.layout().usualSpecies()).contains(species);

        fleet.found(species);

        assertThat(fleet.shapes()).containsExactly(shape);
        assertThat(fleet.survival()).isEqualTo(new Survival(species.toleratedFailures(), nodesLost, zoneLost));
        assertThat(fleet.map().tablets()).hasSize(2);
        assertThat(fleet.settle())
                .as("the last group may have had to take a fuller disk")
                .hasSizeLessThan(2);
        assertThat(fleet.shapes()).containsExactly(shape);
    }

    @Test
    void fourZonesSurviveOneAtHalfTheSpaceIfAskedTo() {
        assertThat(Fleet.of("a3 b3 c3 d3").found(Species.BLOCK_4_2).survival()).isEqualTo(new Survival(2, 1, true));
    }

    @Test
    void saysWhatDoesNotFit() {
        assertThat(Fleet.of("1 1").layout().usualSpecies()).isEmpty();
        assertThat(Fleet.of("a9 b9 c2").layout().fits(Species.MIRROR_3_DC)).isFalse();
        assertThatThrownBy(() -> Fleet.of("3 4").found(Species.BLOCK_4_2)).hasMessageContaining("does not fit");

        Fleet fleet = Fleet.of("2 2 2 2 2").found(Species.BLOCK_4_2);
        fleet.stand(1, Standing.DRAINING);
        assertThat(fleet.layout().fits(Species.BLOCK_4_2)).isTrue();
        fleet.facts.replaceAll((_, _) -> new DiskFacts(Condition.SERVING, 100, 90, 10, 0));
        assertThat(fleet.layout().fits(Species.BLOCK_4_2)).isFalse();
    }

    @Test
    void countsWhatIsOutAlreadyAndWhatIsOnItsWay() {
        Fleet fleet = Fleet.of("a3 b3 c3").found(Species.MIRROR_3_DC);
        assertThat(Survival.of(fleet.map(), (_, member) -> member == 0)).isEqualTo(new Survival(1, 1, true));
        assertThat(Survival.of(fleet.map(), (_, member) -> member < 3)).isEqualTo(new Survival(1, 0, false));
        assertThat(Survival.of(fleet.map(), (_, member) -> member < 4)).isEqualTo(new Survival(0, 0, false));
        assertThat(Survival.of(fleet.map(), (_, member) -> member % 3 == 0)).isEqualTo(new Survival(-1, -1, false));

        Fleet growing = Fleet.grownFrom(Species.MIRROR_3, "", 3);
        growing.join("1");
        growing.settle();
        growing.join("1");
        growing.apply(growing.layout().improve());
        assertThat(growing.shapes()).containsExactly("111");
        assertThat(growing.survival().nodes()).isZero();
    }

    @Test
    void aLoneNodeThatIsJoinedEndsUpSurvivingAnyNodeAndMovesNothingTwice() {
        Fleet fleet = Fleet.grownFrom(Species.BLOCK_4_2, "", 8);
        fleet.join("2 2 2");

        List<SlotId> opened = fleet.settle();

        assertThat(fleet.shapes()).containsExactly("2222");
        assertThat(opened).hasSize(8 * fleet.map().groups().size() - 2 * 8);
    }

    @Test
    void theRealmsOfALoneNodeFindZonesAndSpreadToANewOne() {
        Fleet fleet = Fleet.grownFrom(Species.MIRROR_3_DC, "a", 9);
        fleet.join("b3 b3 b3 c3 c3 c3");
        fleet.settle();
        assertThat(fleet.survival().zone()).isTrue();

        fleet.join("d3 d3 d3");
        fleet.settle();

        assertThat(fleet.survival().zone()).isTrue();
        assertThat(fleet.slotCounts())
                .hasSize(36)
                .allSatisfy((_, slots) -> assertThat(slots).isBetween(13L, 15L));
    }

    @ParameterizedTest
    @CsvSource({
        "3 3 3 3, BLOCK_4_2",
        "2 2 2 2, BLOCK_2_1",
        "2 2 2, MIRROR_3",
        "a1 b2 b2 c2 c2, MIRROR_3",
        "a3 b6 c6 d3, MIRROR_3_DC"
    })
    void leavesTheMembersOfADeadNodeWhereTheyAreRatherThanPileThemUp(String nodes, Species species) {
        Fleet fleet = Fleet.of(nodes).found(species);
        fleet.set(1, Condition.DEAD);
        long members = fleet.slotCounts().get(new DiskId(1, 1));

        fleet.settle();
        assertThat(fleet.slotCounts()).containsEntry(new DiskId(1, 1), members);

        fleet.join(nodes.substring(0, nodes.indexOf(' ')));
        fleet.settle();
        assertThat(fleet.slotCounts().keySet()).noneMatch(disk -> disk.node() == 1);
        assertThat(fleet.survival().nodes()).isEqualTo(1);
    }

    @Test
    void replacesADeadNodeAtTheCostOfSpreadWhileThatLosesNoData() {
        Fleet fleet = Fleet.of("2 2 2 2 2").found(Species.BLOCK_4_2);
        fleet.set(5, Condition.DEAD);
        fleet.settle();
        assertThat(fleet.shapes()).containsExactly("2222");

        fleet.set(5, Condition.SERVING);
        fleet.settle();
        assertThat(fleet.shapes()).containsExactly("22211");
    }

    @ParameterizedTest
    @EnumSource(names = {"DRAINING", "REMOVED"})
    void emptiesANodeAtTheOperatorsWordWhateverThatCosts(Standing standing) {
        Fleet fleet = Fleet.of("3 3 3 3").found(Species.BLOCK_4_2);
        fleet.set(4, Condition.DEAD);
        fleet.stand(4, standing);

        fleet.settle();

        assertThat(fleet.shapes()).containsExactly("332");
    }

    @Test
    void aDrainedZoneHandsItsRealmsToANewOne() {
        Fleet fleet = Fleet.of("a3 b3 c3").found(Species.MIRROR_3_DC);
        fleet.stand(1, Standing.DRAINING);
        assertThat(fleet.layout().fits(Species.MIRROR_3_DC)).isFalse();

        fleet.join("b3 d3");
        fleet.settle();

        assertThat(fleet.slotCounts().keySet()).noneMatch(disk -> disk.node() == 1);
        assertThat(fleet.survival().zone()).isTrue();
    }

    @Test
    void aDiskThatIsDownHoldsUpOnlyItsOwnGroups() {
        Fleet fleet = Fleet.of("4 ".repeat(19) + "4").found(Species.BLOCK_4_2);
        DiskId down = new DiskId(1, 1);
        fleet.set(down, Condition.DOWN);
        List<GroupEntry> waiting = fleet.map().groups().stream()
                .filter(group -> group.touches(down))
                .toList();
        DiskId added = fleet.addDisk(7, Fleet.TERABYTE);

        assertThat(fleet.settle()).hasSize(15).allMatch(slot -> slot.disk().equals(added));
        assertThat(fleet.map().groups()).containsAll(waiting);
    }

    @Test
    void makesNoBadlySpreadGroupWhileANodeIsDown() {
        Fleet fleet = Fleet.of("2 2 2 2").found(Species.BLOCK_4_2);
        fleet.set(4, Condition.DOWN);
        IntStream.range(0, 9).forEach(disk -> fleet.addDisk(1 + disk % 3, Fleet.TERABYTE));

        assertThat(fleet.settle()).isEmpty();
    }

    @Test
    void givesNothingToADiskWithoutRoom() {
        Fleet fleet = Fleet.of("2 2 2 2 2").found(Species.BLOCK_4_2);
        fleet.facts.replaceAll((_, _) -> new DiskFacts(Condition.SERVING, 1000, 800, 200, 0));
        DiskId cramped = fleet.addDisk(fleet.addNode(""), 1000);
        fleet.facts.put(cramped, new DiskFacts(Condition.SERVING, 1000, 0, 250, 0));

        fleet.apply(fleet.layout().improve());

        assertThat(fleet.slotCounts()).containsEntry(cramped, 2L);
        assertThat(fleet.layout().improve().edits())
                .as("room is kept for what is on its way")
                .isEmpty();
    }

    @Test
    void reencodesIntoGroupsThatAreSpread() {
        Fleet fleet = Fleet.of("a3 b3 c3").found(Species.MIRROR_3);

        fleet.apply(fleet.layout().reencode(Species.MIRROR_3_DC));

        assertThat(fleet.map().species()).isEqualTo(Species.MIRROR_3_DC);
        assertThat(fleet.survival()).isEqualTo(new Survival(1, 1, true));
    }
}
