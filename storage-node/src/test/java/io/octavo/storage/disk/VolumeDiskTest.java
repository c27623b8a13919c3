package io.octavo.storage.disk;

import static io.octavo.storage.disk.Parts.DISK;
import static io.octavo.storage.disk.Parts.HIGHEST;
import static io.octavo.storage.disk.Parts.LOWEST;
import static io.octavo.storage.disk.Parts.MEMBER;
import static io.octavo.storage.disk.Parts.STORE;
import static io.octavo.storage.disk.Parts.assertFails;
import static io.octavo.storage.disk.Parts.contentOf;
import static io.octavo.storage.disk.Parts.data;
import static io.octavo.storage.disk.Parts.journal;
import static io.octavo.storage.disk.Parts.present;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.sim.MemoryTables;
import io.octavo.storage.sim.SimulatedScheduler;
import io.octavo.storage.table.RocksTables;
import io.octavo.storage.table.Tables;
import io.octavo.storage.vdisk.Inventory;
import io.octavo.storage.vdisk.VDisk;
import io.octavo.storage.volume.FileDevice;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Disks in real files. */
class VolumeDiskTest {
    private static final int SIZE = 8 << 20;

    private final SimulatedScheduler scheduler = new SimulatedScheduler(1);
    private final MemoryTables tables = new MemoryTables();

    @TempDir
    Path root;

    private Path file;
    private DiskFolder folder;

    @BeforeEach
    void preallocate() throws IOException {
        file = Files.write(root.resolve("volume"), new byte[SIZE]);
    }

    @AfterEach
    void close() {
        if (folder != null) {
            scheduler.await(folder.close());
        }
    }

    @Test
    void keepsPartsInTheFileAndItsIndexElsewhere() throws IOException {
        List<BlobId> ids = List.of(journal(1, 100), data(1, 4065), data(2, 3 << 20));
        try (RocksTables rocks = new RocksTables(16 << 20)) {
            put(format(rocks), ids);
            assertThat(relock()).isInstanceOf(FolderContents.Labelled.class);
            assertHolds(folder.open(rocks, DiskOptions.DEFAULT), ids);
            assertThat(root.resolve("indexes")).isDirectoryRecursivelyContaining("glob:**/index/CURRENT");

            relock();
            rocks.destroy(root.resolve("indexes"));
            assertHolds(folder.open(rocks, DiskOptions.DEFAULT), ids);
            close();
        }
        assertThat(file).hasSize(SIZE);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1080, 3_000_000, SIZE - 1})
    void refusesAFileWithOneUnknownByteUntilItIsErased(int position) throws IOException {
        byte[] foreign = new byte[SIZE];
        foreign[position] = 1;
        Files.write(file, foreign);

        assertThat(relock()).isEqualTo(new FolderContents.Foreign(List.of("unknown data at byte " + position)));
        assertFails(Fault.UNAVAILABLE, () -> folder.format(STORE, DISK, Bytes.EMPTY, scheduler.random()));
        assertThat(Arrays.mismatch(Files.readAllBytes(file), foreign)).isEqualTo(-1);

        folder.erase();
        assertThat(relock()).isEqualTo(new FolderContents.Blank(false));
        assertHolds(format(tables), List.of());
    }

    @ParameterizedTest
    @CsvSource({"41000001, 33554432", "41000001, 37000000", "4000000000, 1049656", "4000000000, 3999999999"})
    void searchesAllOfASmallDeviceAndTheStartAndEndOfALargeOne(long size, long position) throws IOException {
        try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
            sparse.setLength(size);
            sparse.seek(position);
            sparse.write(1);
        }
        assertThat(relock()).isEqualTo(new FolderContents.Foreign(List.of("unknown data at byte " + position)));
    }

    @Test
    void inheritsNothingFromTheDiskThatWasErased() {
        put(format(tables), List.of(journal(1, 100), data(1, 100_000)));
        assertThatThrownBy(folder::erase).hasMessageContaining("in use");
        relock();
        folder.erase();
        assertHolds(format(tables), List.of());
    }

    @Test
    void erasesNeitherAFolderNorWhatAnotherHolds() throws IOException {
        relock();
        DiskFolder rival = lock(Files.createSymbolicLink(root.resolve("link"), file));
        assertThat(rival.contents()).isEqualTo(new FolderContents.Busy());
        assertThatThrownBy(rival::erase).hasMessageContaining("in use");

        DiskFolder plain = lock(root);
        assertThat(plain.isVolume()).isFalse();
        assertThatThrownBy(plain::erase).hasMessageContaining("it is a folder");
        scheduler.await(plain.close());
    }

    @Test
    void refusesFilesThatAreTooSmallOrCutShort() throws IOException {
        Files.write(file, new byte[2 * SIZE]);
        Disk disk = format(tables);
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            channel.truncate(SIZE);
        }
        assertFails(Fault.UNAVAILABLE, () -> scheduler.await(disk.probe()));
        assertThat(relock().toString()).contains("Damaged", "cut short");

        Files.writeString(file, "notes");
        assertThat(relock().toString()).contains("Damaged", "at least 8 MiB");
        assertThatThrownBy(folder::erase).hasMessageContaining("at least 8 MiB");
        assertThat(file).hasContent("notes");
    }

    @Test
    void takesAMissingPathInDevForADeviceRatherThanAFolderToMake() {
        assertThat(FileDevice.isNamedBy(Path.of("/dev/no-such-disk"))).isTrue();
        assertThat(FileDevice.isNamedBy(root.resolve("no-such-disk"))).isFalse();
    }

    @Test
    void leavesServiceOnceItsFileIsReplaced() throws IOException {
        Disk disk = format(tables);
        Files.move(Files.copy(file, root.resolve("copy")), file, StandardCopyOption.REPLACE_EXISTING);
        assertFails(Fault.UNAVAILABLE, () -> scheduler.await(disk.probe()));
    }

    @Test
    void rebuildsAnIndexThatIsNewerThanARestoredVolume() throws IOException {
        put(format(tables), List.of(data(1, 100)));
        relock();
        byte[] image = Files.readAllBytes(file);
        put(folder.open(tables, DiskOptions.DEFAULT), List.of(data(1, 100), data(2, 100)));
        close();

        Files.write(file, image);
        relock();
        assertHolds(folder.open(tables, DiskOptions.DEFAULT), List.of(data(1, 100)));
    }

    @Test
    void opensAVolumeOfVersionOne() throws IOException {
        List<BlobId> ids = List.of(journal(1, 50), data(1, 9000));
        try (var golden = new GZIPInputStream(Files.newInputStream(Path.of("src/test/resources/golden/volume-1.gz")))) {
            Files.copy(golden, file, StandardCopyOption.REPLACE_EXISTING);
        }
        assertThat(((FolderContents.Labelled) relock()).label().map()).isEqualTo(Bytes.utf8("map"));
        assertHolds(folder.open(new MemoryTables(), DiskOptions.DEFAULT), ids);
    }

    @Test
    void knowsAVolumeOfALaterReleaseFromADamagedOne() throws IOException {
        ByteBuffer volume;
        try (var golden = new GZIPInputStream(Files.newInputStream(Path.of("src/test/resources/golden/volume-1.gz")))) {
            volume = ByteBuffer.wrap(golden.readAllBytes());
        }
        volume.put(12, (byte) 2).putInt(8, Bytes.wrap(volume.array(), 12, 500).crc32c());
        Files.write(file, volume.array());

        assertThat(relock().toString()).contains("Newer", "header has format version 2");
    }

    private DiskFolder lock(Path path) {
        return DiskFolder.lock(path, root.resolve("indexes"), scheduler);
    }

    private FolderContents relock() {
        close();
        folder = lock(file);
        assertThat(folder.isVolume()).isTrue();
        return folder.contents();
    }

    private Disk format(Tables indexes) {
        relock();
        folder.format(STORE, DISK, Bytes.utf8("map"), scheduler.random());
        Disk disk = folder.open(indexes, DiskOptions.DEFAULT);
        scheduler.await(disk.create(0, MEMBER, false));
        return disk;
    }

    private void put(Disk disk, List<BlobId> ids) {
        ids.forEach(id -> scheduler.await(disk.vdisk(0, MEMBER).put(id, contentOf(id), 1)));
    }

    private void assertHolds(Disk disk, List<BlobId> ids) {
        VDisk vdisk = disk.vdisk(0, MEMBER);
        assertThat(scheduler.await(vdisk.list(LOWEST, HIGHEST, 9))).isEqualTo(new Inventory(ids, false, true));
        ids.forEach(
                id -> assertThat(scheduler.await(vdisk.get(id, 0, id.size()))).isEqualTo(present(id)));
    }
}
