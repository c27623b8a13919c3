package io.octavo.cluster.map;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.erasure.Species;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.vdisk.GroupId;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PlacementTest {
    @Test
    void choosesTheSpeciesByTheNumberOfDisks() {
        assertThat(IntStream.of(1, 3, 4, 7, 8, 100)
                        .mapToObj(disks ->
                                Placement.usualSpecies(disks).orElseThrow().toString()))
                .containsExactly("none", "mirror-3", "block-2-1", "block-2-1", "block-4-2", "block-4-2");
        assertThat(Placement.usualSpecies(2)).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void givesEveryDiskTheSameSeveralSlotsAndNoGroupADiskTwice(Species species) {
        for (int disks = species.width(); disks <= 60; disks++) {
            ClusterMap map =
                    ClusterMap.ofLoneNode(new UUID(1, 2), Bytes.EMPTY, species, Collections.nCopies(disks, "disk"));
            List<SlotId> slots = map.groups().stream()
                    .flatMap(group -> group.slots().stream())
                    .toList();
            Map<DiskId, Long> perDisk =
                    slots.stream().collect(Collectors.groupingBy(SlotId::disk, Collectors.counting()));

            assertThat(slots).doesNotHaveDuplicates();
            assertThat(perDisk).hasSize(disks);
            assertThat(Set.copyOf(perDisk.values())).singleElement().matches(count -> count >= 8 && count < 16);
            assertThat(map.groups())
                    .allSatisfy(group -> assertThat(group.slots())
                            .map(SlotId::disk)
                            .hasSize(species.width())
                            .doesNotHaveDuplicates());
        }
    }

    @Test
    void spreadsJournalsOverTheGroupsAndLeavesEachWhereItIs() {
        ClusterMap map = ClusterMap.ofLoneNode(new UUID(1, 2), Bytes.EMPTY, Species.NONE, List.of("disk"));
        map = map.withSplit(new TabletId(2), Bytes.utf8("middle"), NodeId.FIRST);

        assertThat(map.tablets())
                .flatMap(TabletEntry::journalGroups)
                .containsExactly(new GroupId(1), new GroupId(2), new GroupId(3));
    }
}
