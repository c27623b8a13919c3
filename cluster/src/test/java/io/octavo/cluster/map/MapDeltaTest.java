package io.octavo.cluster.map;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.erasure.Species;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.vdisk.GroupId;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MapDeltaTest {
    private static final ClusterMap FIRST = ClusterMap.ofLoneNode(
            new UUID(1, 2),
            Bytes.utf8("key"),
            Species.BLOCK_4_2,
            IntStream.range(0, 16).mapToObj(disk -> "/d" + disk).toList());

    @Test
    void turnsEachMapIntoEachOther() {
        GroupId old = FIRST.groups().getFirst().id();
        ClusterMap grown = FIRST.nextEpoch()
                .withNewNode("west", "n2")
                .withNewDisk(DiskEntry.member(new DiskId(2, 1), 1, new DiskEntry.Site("/d", "", false, false)));
        ClusterMap split = grown.nextEpoch().withSplit(FIRST.tablets().getLast().id(), Bytes.utf8("m"), new NodeId(2));
        ClusterMap succeeded = split.nextEpoch()
                .withSuccessions(
                        List.of(new Succession(old, FIRST.groups().getLast().id())));
        List<ClusterMap> maps = List.of(
                MapDelta.noMap(FIRST.store()),
                FIRST,
                grown,
                split,
                succeeded,
                succeeded.nextEpoch().withoutGroup(old));

        for (ClusterMap before : maps) {
            for (ClusterMap after : maps) {
                assertThat(MapDelta.decode(new Decoder(encode(MapDelta.between(before, after))))
                                .applyTo(before))
                        .isEqualTo(after);
            }
        }
    }

    @Test
    void carriesOnlyWhatDiffers() {
        ClusterMap later = FIRST.nextEpoch().withTablet(TabletEntry.SYSTEM, TabletEntry::nextGeneration);

        assertThat(encode(MapDelta.between(FIRST, later)).length()).isLessThan(100);
        assertThat(encode(MapDelta.whole(later)).length()).isGreaterThan(500);
    }

    @Test
    void appliesToNoOtherEpoch() {
        assertThatThrownBy(() -> MapDelta.between(FIRST, FIRST.nextEpoch()).applyTo(FIRST.nextEpoch()))
                .hasMessageContaining("does not apply to epoch 1");
    }

    private static Bytes encode(MapDelta delta) {
        Encoder out = new Encoder();
        delta.encode(out);
        return out.finish();
    }
}
