package io.octavo.storage.disk;

import static io.octavo.storage.disk.Parts.TABLET;
import static io.octavo.storage.disk.Parts.assertFails;
import static io.octavo.storage.disk.Parts.data;
import static io.octavo.storage.disk.Parts.id;
import static io.octavo.storage.disk.Parts.journal;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.Position;
import io.octavo.storage.file.Medium;
import io.octavo.storage.segment.Block;
import io.octavo.storage.segment.SegmentFiles;
import io.octavo.storage.sim.MemoryMedium;
import io.octavo.storage.vdisk.Inventory;
import io.octavo.storage.vdisk.Marks;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpaceTest {
    private static final int CAPACITY = 4 << 20;

    private final Rig rig = new Rig(1, DiskOptions.DEFAULT.withCapacity(CAPACITY));

    @Test
    void keepsDeletedPartsDeadAfterTheSegmentOfTheirDeletionIsCompacted() {
        rig.put(data(1, 100), data(2, 140_000), data(3, 140_000), data(4, 100));
        rig.await(rig.vdisk.delete(List.of(data(1, 100))));
        rig.put(data(3, 140_000));
        rig.await(rig.vdisk.delete(List.of(data(3, 140_000), data(4, 100))));

        rig.compactFully();

        assertThat(rig.medium.list()).contains(SegmentFiles.nameOf(1)).doesNotContain(SegmentFiles.nameOf(3));
        rig.reopenWithoutIndex();
        assertThat(rig.inventory()).isEqualTo(new Inventory(List.of(data(2, 140_000)), false, true));
    }

    @Test
    void reachesASteadySizeUnderEndlessPutsAndDeletes() {
        rig.put(data(0, 140_000));
        for (int round = 1; round <= 30; round++) {
            List<BlobId> ids = IntStream.range(round * 5000, round * 5000 + (round == 1 ? 5000 : 500))
                    .mapToObj(step -> data(step, 20))
                    .toList();
            rig.await(Futures.all(ids.stream().map(rig::startPut).toList()));
            rig.await(rig.vdisk.delete(ids));
            rig.compactFully();
            assertThat(rig.medium.usedBytes()).isLessThan(250_000);
        }
    }

    @Test
    void reclaimsTheJournalBehindABarrierAndKeepsItsMarks() {
        Marks marks = new Marks(
                List.of(new Marks.Fence(TABLET, 1)),
                List.of(new Marks.Barrier(TABLET, Channel.JOURNAL, new Position(1, 100))));
        rig.await(rig.vdisk.fence(marks.fences().getFirst()));
        IntStream.range(0, 100).forEach(step -> rig.put(journal(step, 10_000)));
        rig.await(rig.vdisk.raise(marks.barriers().getFirst()));
        assertThat(rig.disk.status().garbageBytes()).isGreaterThan(1_000_000);

        rig.reopenWithoutIndex();
        rig.compactFully();

        assertThat(rig.disk.status().usedBytes()).isEqualTo(Block.BYTES);
        rig.reopenWithoutIndex();
        assertThat(rig.await(rig.vdisk.marks())).isEqualTo(marks);
    }

    @Test
    void reclaimsAnOpenSegmentThatIsMostlyGarbage() {
        Rig roomy = new Rig();
        roomy.put(data(1, 3 << 20), data(2, 100));
        roomy.await(roomy.vdisk.delete(List.of(data(1, 3 << 20))));

        roomy.compactFully();

        assertThat(roomy.medium.usedBytes()).isLessThan(50_000);
        roomy.assertPresent(data(2, 100));
    }

    @Test
    void deletesAtTheNextStartASegmentThatACrashHasLeftBetweenRosterAndFolder() throws IOException {
        Rig roomy = new Rig();
        roomy.put(data(1, 2_000_000));
        roomy.await(roomy.vdisk.delete(List.of(data(1, 2_000_000))));
        roomy.put(data(2, 100));
        Medium files = roomy.medium;
        ByteBuffer segment = ByteBuffer.allocate((int) files.length(SegmentFiles.nameOf(1)));
        files.read(SegmentFiles.nameOf(1), 0, segment);
        roomy.compactFully();
        assertThat(files.list()).doesNotContain(SegmentFiles.nameOf(1));
        files.create(SegmentFiles.nameOf(1));
        files.write(SegmentFiles.nameOf(1), 0, segment.flip());

        roomy.kill();
        roomy.open();

        assertThat(files.list()).doesNotContain(SegmentFiles.nameOf(1));
        roomy.assertNeverHad(data(1, 2_000_000));
        roomy.assertPresent(data(2, 100));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void refusesDataFirstWhenFullAndResumesAfterDeletes(boolean byLimit) {
        Rig full = byLimit ? rig : new Rig();
        if (!byLimit) {
            full.medium.resize(CAPACITY);
        }
        List<BlobId> stored = new ArrayList<>();
        assertFails(
                Fault.FULL,
                () -> IntStream.range(0, 1000).forEach(step -> {
                    full.put(data(step, 20_000));
                    stored.add(data(step, 20_000));
                }));
        assertThat(full.medium.usedBytes()).isBetween(CAPACITY * 82L / 100, CAPACITY * 88L / 100);
        assertThat(full.disk.freeBytes()).isZero();

        full.put(journal(1, 20_000), id(Channel.CHECKPOINTS, 1, 20_000));
        full.await(full.vdisk.fence(new Marks.Fence(TABLET, 1)));
        full.cutPower();
        full.open();
        full.await(full.vdisk.delete(
                stored.stream().filter(id -> id.position().step() % 4 == 0).toList()));
        full.compactFully();

        full.put(data(2000, 20_000));
        full.assertPresent(stored.get(1), data(2000, 20_000));
    }

    @Test
    void staysInServiceWhenTheDeviceRunsOutOfSpaceUnwarned() {
        rig.put(data(1, 100));
        rig.medium.hideSpace(rig.medium.space().freeBytes() - 10_000);

        assertFails(Fault.FULL, () -> rig.put(data(2, 50_000)));
        rig.put(data(3, 100));
        rig.medium.hideSpace(Long.MAX_VALUE / 2);
        assertFails(Fault.FULL, () -> rig.put(journal(1, 100)));

        rig.cutPower();
        rig.open();
        assertThat(rig.inventory()).isEqualTo(new Inventory(List.of(data(1, 100), data(3, 100)), false, true));
    }

    @Test
    void spendsItsBallastWhenAnotherProgramFillsTheDeviceAndThenGrowsItAgain() throws IOException {
        Rig shared = new Rig();
        shared.medium.resize(64 << 20);
        shared.medium.share();
        shared.put(data(1, 100_000), data(2, 100));
        shared.compactFully();
        long ballast = shared.medium.length("ballast");

        fillToTheLastByte(shared.medium, "filler");
        assertFails(Fault.FULL, () -> shared.put(data(3, 100)));
        assertThat(shared.disk.freeBytesForChanges()).isPositive();
        for (int step = 3; step < 10; step++) {
            shared.put(journal(step, 100));
            fillToTheLastByte(shared.medium, "filler " + step);
        }
        shared.put(journal(1, 20_000));
        shared.await(shared.vdisk.delete(List.of(data(2, 100))));

        shared.kill();
        fillToTheLastByte(shared.medium, "second filler");
        shared.open();
        shared.await(shared.vdisk.fence(new Marks.Fence(TABLET, 1)));
        shared.put(journal(2, 100));
        shared.assertPresent(data(1, 100_000), journal(1, 20_000));

        shared.medium.delete("filler");
        shared.compactFully();
        shared.put(data(3, 100));
        assertThat(shared.medium.length("ballast")).isEqualTo(ballast);
    }

    @Test
    void startsNoCompactionThatItHasNoRoomToFinish() {
        Rig tight = new Rig();
        tight.put(data(1, 3 << 20), data(2, 4 << 20));
        tight.await(tight.vdisk.delete(List.of(data(2, 4 << 20))));
        long used = tight.medium.usedBytes();
        tight.medium.resize(used + (2 << 20));

        tight.compactFully();

        assertThat(tight.medium.usedBytes()).isEqualTo(used);
        tight.put(journal(1, 100_000));
    }

    private static void fillToTheLastByte(MemoryMedium medium, String name) throws IOException {
        medium.create(name);
        medium.write(name, 0, ByteBuffer.allocate((int) medium.space().freeBytes()));
    }

    @Test
    void replaysOnlyWhatFollowsTheLastFlushOfTheIndex() {
        Rig flushing = new Rig(1, new DiskOptions(Long.MAX_VALUE, 1 << 20, 1, 200_000));
        IntStream.range(0, 50).forEach(step -> flushing.put(data(step, 100_000)));
        flushing.kill();
        long before = flushing.medium.bytesRead();

        flushing.open();

        assertThat(flushing.medium.bytesRead() - before).isLessThan(1_000_000);
        assertThat(flushing.inventory().parts()).hasSize(50);
    }
}
