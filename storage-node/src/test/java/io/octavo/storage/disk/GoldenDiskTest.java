package io.octavo.storage.disk;

import static io.octavo.storage.disk.Parts.DISK;
import static io.octavo.storage.disk.Parts.HIGHEST;
import static io.octavo.storage.disk.Parts.LOWEST;
import static io.octavo.storage.disk.Parts.MEMBER;
import static io.octavo.storage.disk.Parts.STORE;
import static io.octavo.storage.disk.Parts.TABLET;
import static io.octavo.storage.disk.Parts.data;
import static io.octavo.storage.disk.Parts.journal;
import static io.octavo.storage.disk.Parts.present;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Position;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.label.DiskLabel;
import io.octavo.storage.segment.Block;
import io.octavo.storage.sim.MemoryTables;
import io.octavo.storage.sim.SimulatedScheduler;
import io.octavo.storage.vdisk.Inventory;
import io.octavo.storage.vdisk.Marks;
import io.octavo.storage.vdisk.VDisk;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A small disk of format version 1, with every kind of packet, which every later build must open. */
class GoldenDiskTest {
    private static final List<String> FILES =
            List.of("label.0", "label.1", "roster.0", "roster.1", "00000001.segment", "00000002.segment");

    private final SimulatedScheduler scheduler = new SimulatedScheduler(1);

    @TempDir
    Path root;

    @BeforeEach
    void copyTheDisk() throws IOException {
        for (String name : FILES) {
            Files.copy(Path.of("src/test/resources/golden/disk-1", name), root.resolve(name));
        }
    }

    @Test
    void refusesABlockOfALaterVersionAndLeavesItsSegmentAlone() throws IOException {
        Path segment = root.resolve("00000002.segment");
        ByteBuffer later = ByteBuffer.wrap(Files.readAllBytes(segment));
        later.put(Block.BYTES + 6, (byte) 2).putInt(Block.BYTES, new Block(later, 1).checksum());
        Files.write(segment, later.array());
        DiskFolder folder = DiskFolder.lock(root, scheduler);

        assertThatThrownBy(() -> folder.open(new MemoryTables(), DiskOptions.DEFAULT))
                .hasMessageContaining("a block of 00000002.segment has format version 2, of a later release");

        scheduler.await(folder.close());
        assertThat(segment).hasBinaryContent(later.array());
    }

    @Test
    void opensADiskOfVersionOne() {
        DiskFolder folder = DiskFolder.lock(root, scheduler);
        DiskLabel label = ((FolderContents.Labelled) folder.contents()).label();
        VDisk vdisk = folder.open(new MemoryTables(), DiskOptions.DEFAULT).vdisk(0, MEMBER);

        assertThat(label).isEqualTo(new DiskLabel(STORE, DISK, label.incarnation(), Bytes.utf8("map")));
        List<BlobId> live = List.of(journal(2, 50), data(1, 9000), data(3, 10));
        assertThat(scheduler.await(vdisk.list(LOWEST, HIGHEST, 9))).isEqualTo(new Inventory(live, false, true));
        live.forEach(
                id -> assertThat(scheduler.await(vdisk.get(id, 0, id.size()))).isEqualTo(present(id)));
        assertThat(scheduler.await(vdisk.marks()))
                .isEqualTo(new Marks(
                        List.of(new Marks.Fence(TABLET, 4)),
                        List.of(new Marks.Barrier(TABLET, Channel.JOURNAL, new Position(1, 2)))));
        scheduler.await(folder.close());
    }
}
