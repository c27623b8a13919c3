package io.octavo.storage.disk;

import static io.octavo.storage.disk.Parts.DISK;
import static io.octavo.storage.disk.Parts.MEMBER;
import static io.octavo.storage.disk.Parts.STORE;
import static io.octavo.storage.disk.Parts.TABLET;
import static io.octavo.storage.disk.Parts.data;
import static io.octavo.storage.disk.Parts.journal;
import static io.octavo.storage.disk.Parts.present;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.storage.blob.BlobId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.label.DiskLabel;
import io.octavo.storage.label.Slot;
import io.octavo.storage.salvage.FoundDisk;
import io.octavo.storage.salvage.Salvage;
import io.octavo.storage.salvage.Salvaged;
import io.octavo.storage.segment.Block;
import io.octavo.storage.segment.SegmentFiles;
import io.octavo.storage.vdisk.GroupId;
import io.octavo.storage.vdisk.Marks;
import io.octavo.storage.vdisk.PartAnswer;
import io.octavo.storage.vdisk.VDiskId;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Images are made of the pages of a simulated disk's files, shuffled and with junk between them. */
class SalvageTest {
    private static final DiskOptions SMALL_SEGMENTS = DiskOptions.DEFAULT.withCapacity(2 << 20);
    private static final BlobId ABSENT = data(999, 1);

    private final Random random = new Random(1);
    private final List<byte[]> pages = new ArrayList<>();
    private Rig rig = new Rig(1, SMALL_SEGMENTS);

    @TempDir
    Path root;

    @Test
    void bringsBackEverythingAndStillDoubtsUntilHealed() throws IOException {
        Marks.Fence fence = new Marks.Fence(TABLET, 1);
        rig.await(rig.vdisk.fence(fence));
        rig.put(journal(1, 100), data(1, 100_000), data(2, 0), data(3, 9000));
        rig.await(rig.vdisk.delete(List.of(data(3, 9000))));
        collect(_ -> true);
        collect(SegmentFiles::isSegment);

        Salvaged salvaged = salvage();
        assertThat(salvaged.label().map()).isEqualTo(Bytes.utf8("map"));
        assertThat(salvaged.missingBlocks()).isZero();
        rig.assertPresent(journal(1, 100), data(1, 100_000), data(2, 0));
        rig.assertUnknown(data(3, 9000), journal(2, 1));
        assertThat(rig.await(rig.vdisk.marks()).fences()).containsExactly(fence);

        rig.await(rig.disk.clearDoubt(rig.disk.status().doubt()));
        rig.put(data(4, 100));
        rig.reopenWithoutIndex();
        rig.assertPresent(data(1, 100_000), data(4, 100));
        rig.assertNeverHad(data(3, 9000));
    }

    @Test
    void needsNeitherLabelNorRoster() throws IOException {
        rig.put(journal(1, 100), data(1, 100_000));
        collect(SegmentFiles::isSegment);

        DiskLabel label = salvage().label();
        assertThat(label).isEqualTo(new DiskLabel(STORE, DISK, label.incarnation(), Bytes.EMPTY));
        rig.assertPresent(journal(1, 100), data(1, 100_000));
        rig.assertUnknown(ABSENT);
    }

    @Test
    void leavesOutTheSegmentsThatTheNewestRosterHasDeleted() throws IOException {
        rig.put(data(1, 100_000), data(2, 100));
        collect(_ -> true);
        rig.await(rig.vdisk.delete(List.of(data(1, 100_000))));
        rig.compactFully();
        collect(_ -> true);

        assertThat(salvage().staleSegments()).isOne();
        assertThat(rig.inventory().parts()).containsExactly(data(2, 100));
    }

    @Test
    void givesNoNewVDiskThePartsOfOneWhoseSlotIsLost() throws IOException {
        VDiskId other = new VDiskId(new GroupId(9), 1, 0, 0, 0);
        rig.put(data(1, 100));
        rig.await(rig.disk.create(1, other, false));
        rig.await(rig.disk.vdisk(1, other).put(ABSENT, Bytes.utf8("x"), 1));
        collect(SegmentFiles::isSegment);

        assertThat(salvage().strayParts()).isOne();
        rig.await(rig.disk.create(1, other, false));
        rig.reopenWithoutIndex();
        assertThat(rig.await(rig.disk.vdisk(1, other).get(ABSENT, 0, 1))).isInstanceOf(PartAnswer.Unknown.class);
    }

    @Test
    void neverSplicesABatchThatWasUndoneIntoTheOneThatReplacedIt() throws IOException {
        rig.put(data(1, 100), data(2, 40_000));
        collect(SegmentFiles::isSegment);
        rig = new Rig(1, SMALL_SEGMENTS);
        rig.put(data(1, 100), data(3, 40_000));
        collect(_ -> true);

        salvage();
        rig.assertPresent(data(1, 100));
        rig.assertUnknown(data(2, 40_000), data(3, 40_000));
    }

    @Test
    void answersRightOrUnknownWhateverIsMissing() throws IOException {
        int present = 0;
        int unknown = 0;
        for (int seed = 0; seed < 40; seed++) {
            rig = new Rig(seed, SMALL_SEGMENTS);
            pages.clear();
            List<BlobId> ids = IntStream.range(0, 30)
                    .mapToObj(step -> step % 3 == 0 ? journal(step, 300) : data(step, random.nextInt(20_000)))
                    .toList();
            ids.forEach(rig::put);
            collect(_ -> true);
            rig.await(rig.vdisk.delete(ids.subList(0, 15)));
            rig.compactFully();
            collect(_ -> true);
            pages.removeIf(_ -> random.nextInt(3) == 0);

            salvage();
            rig.compactFully();
            for (BlobId id : ids) {
                if (rig.get(id) instanceof PartAnswer.Unknown) {
                    unknown++;
                } else {
                    assertThat(rig.get(id)).as("seed %d", seed).isEqualTo(present(id));
                    present++;
                }
            }
        }
        assertThat(List.of(present, unknown)).allMatch(count -> count > 200);
    }

    @Test
    void keepsIncarnationsApartAndRebuildsNoneWithoutAnOwner() throws IOException {
        rig.put(data(1, 100));
        collect(SegmentFiles::isSegment);
        pages.removeFirst();
        rig = new Rig(2, SMALL_SEGMENTS);
        rig.put(data(2, 100));
        collect(_ -> true);

        try (FileChannel image = image()) {
            Salvage salvage = new Salvage(image, _ -> {});
            assertThat(salvage.disks()).hasSize(2);
            for (FoundDisk disk : salvage.disks()) {
                rig.kill();
                assertThatThrownBy(() -> salvage.rebuild(disk, rig.medium))
                        .hasMessageContaining(disk.label() == null ? "which disk" : "not empty");
            }
        }
        salvage();
        assertThat(rig.inventory().parts()).containsExactly(data(2, 100));
    }

    @Test
    void readsAroundBadSectorsAndAcrossItsBuffers() throws IOException {
        rig = new Rig();
        rig.put(data(1, 100), data(2, 5 << 20));
        ByteBuffer segment = ByteBuffer.allocate(512 + (int) rig.medium.length(SegmentFiles.nameOf(1)));
        rig.medium.read(SegmentFiles.nameOf(1), 0, segment.position(512));

        try (FileChannel file = FileChannel.open(Files.write(root.resolve("image"), segment.array()))) {
            Salvage whole = new Salvage(file, _ -> {});
            Salvage failing = new Salvage(withBadByte(file, 3 << 20), _ -> {});
            assertThat(failing.unreadableBytes()).isEqualTo(Block.BYTES);
            assertThat(failing.disks().getFirst().blocks())
                    .isEqualTo(whole.disks().getFirst().blocks() - 2);
            replaceDisk(whole);
        }
        rig.assertPresent(data(1, 100), data(2, 5 << 20));
    }

    private void collect(Predicate<String> wanted) throws IOException {
        for (String name : rig.medium.list().stream().filter(wanted).toList()) {
            for (long at = 0; at < rig.medium.length(name); at += Block.BYTES) {
                pages.add(new byte[Block.BYTES]);
                rig.medium.read(name, at, ByteBuffer.wrap(pages.getLast()));
            }
        }
    }

    private FileChannel image() throws IOException {
        Collections.shuffle(pages, random);
        ByteArrayOutputStream image = new ByteArrayOutputStream();
        for (byte[] page : pages) {
            byte[] junk = new byte[512 * random.nextInt(3)];
            random.nextBytes(junk);
            image.write(junk);
            image.write(page);
        }
        return FileChannel.open(Files.write(root.resolve("image"), image.toByteArray()));
    }

    private Salvaged salvage() throws IOException {
        try (FileChannel image = image()) {
            return replaceDisk(new Salvage(image, _ -> {}));
        }
    }

    private Salvaged replaceDisk(Salvage salvage) throws IOException {
        rig.kill();
        rig.medium.wipe();
        rig.tables.wipe();
        FoundDisk owned = salvage.disks().stream()
                .filter(disk -> disk.label() != null)
                .findFirst()
                .orElseThrow();
        Salvaged salvaged = salvage.rebuild(owned, rig.medium);
        rig.cutPower();
        rig.open();
        assertThat(rig.disk.slots()).extracting(Slot::id).contains(MEMBER);
        return salvaged;
    }

    private static SeekableByteChannel withBadByte(FileChannel file, long bad) {
        return (SeekableByteChannel) Proxy.newProxyInstance(
                SalvageTest.class.getClassLoader(),
                new Class<?>[] {SeekableByteChannel.class},
                (self, method, arguments) -> {
                    if (arguments != null
                            && arguments[0] instanceof ByteBuffer target
                            && file.position() <= bad
                            && bad < file.position() + target.remaining()) {
                        throw new IOException("Input/output error");
                    }
                    Object result = method.invoke(file, arguments);
                    return result instanceof FileChannel ? self : result;
                });
    }
}
