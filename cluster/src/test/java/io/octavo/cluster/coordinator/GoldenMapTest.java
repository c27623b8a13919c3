package io.octavo.cluster.coordinator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.disks.MapCopy;
import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.cluster.map.GroupEntry;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.map.SlotId;
import io.octavo.cluster.map.Succession;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.FormatException;
import io.octavo.storage.engine.ScrubStep;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.vdisk.GroupId;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class GoldenMapTest {
    private static final DiskId FIRST = new DiskId(1, 1);
    private static final DiskId SECOND = new DiskId(1, 2);
    private static final MapCopy COPY = new MapCopy(
            4,
            3,
            new ClusterMap(
                    new UUID(0x0123456789ABCDEFL, -2),
                    Bytes.utf8("key check"),
                    300,
                    List.of(new NodeEntry(NodeId.FIRST, "east", "10.0.0.1:9002", NodeEntry.Standing.DRAINING, true, 6)),
                    List.of(
                            DiskEntry.member(FIRST, -7, new DiskEntry.Site("/mnt/a/octavo", "/mnt/a", false, false)),
                            new DiskEntry(
                                    SECOND,
                                    8,
                                    new DiskEntry.Site("/dev/ü", "/dev", true, true),
                                    DiskEntry.Standing.DRAINING,
                                    new DiskEntry.ScrubMark(
                                            Instant.ofEpochMilli(1_000_000), new ScrubStep.Bookmark(7, 900), true))),
                    List.of(
                            GroupEntry.of(new GroupId(1), Species.NONE, List.of(new SlotId(FIRST, 1))),
                            GroupEntry.of(new GroupId(200), Species.NONE, List.of(new SlotId(SECOND, 5)))
                                    .withMember(0, new SlotId(FIRST, 2))
                                    .withStrays(NodeId.FIRST, true)),
                    List.of(new Succession(new GroupId(1), new GroupId(200))),
                    List.of(new TabletEntry(
                            new TabletId(9),
                            Bytes.utf8("start"),
                            new TabletId(2),
                            NodeId.FIRST,
                            130,
                            List.of(new NodeId(3), NodeId.FIRST),
                            List.of(new GroupId(1), new GroupId(200)),
                            true))));

    @Test
    void readsAndWritesVersionOne() throws IOException {
        assertThat(MapCopy.decode(golden())).isEqualTo(COPY);
        assertThat(COPY.encode()).isEqualTo(golden());
    }

    @Test
    void refusesAMapThatIsCutShortOrOfALaterVersion() throws IOException {
        Bytes golden = golden();
        for (int length = 0; length < golden.length(); length++) {
            Bytes cut = golden.slice(0, length);
            assertThatThrownBy(() -> MapCopy.decode(cut)).isInstanceOf(FormatException.class);
        }
        byte[] later = golden.toArray().clone();
        later[17] = 2;
        assertThatThrownBy(() -> MapCopy.decode(Bytes.wrap(later)))
                .hasMessageContaining("the cluster map has format version 2");
    }

    private Bytes golden() throws IOException {
        try (InputStream file = getClass().getResourceAsStream("/golden/cluster-map-1.bin")) {
            return Bytes.wrap(file.readAllBytes());
        }
    }
}
