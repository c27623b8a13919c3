package io.octavo.storage.disk;

import static io.octavo.storage.disk.Parts.LOWEST;
import static io.octavo.storage.disk.Parts.MEMBER;
import static io.octavo.storage.disk.Parts.TABLET;
import static io.octavo.storage.disk.Parts.assertFails;
import static io.octavo.storage.disk.Parts.contentOf;
import static io.octavo.storage.disk.Parts.data;
import static io.octavo.storage.disk.Parts.journal;
import static io.octavo.storage.disk.Parts.present;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.Position;
import io.octavo.storage.segment.Block;
import io.octavo.storage.vdisk.Inventory;
import io.octavo.storage.vdisk.Marks;
import io.octavo.storage.vdisk.PartAnswer;
import io.octavo.storage.vdisk.VDisk;
import io.octavo.storage.vdisk.VDiskId;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class VDiskTest {
    private final Rig rig = new Rig();

    @Test
    void readsAnyRangeOfPartsOfAnySizeThatShareBlocks() {
        Random random = new Random(1);
        List<BlobId> ids = IntStream.concat(IntStream.range(3990, 4100), IntStream.of(0, 1, 8096, 8130, 1_200_000))
                .mapToObj(size -> data(size, size))
                .toList();
        rig.await(Futures.all(ids.stream().map(rig::startPut).toList()));
        rig.reopenWithoutIndex();

        for (BlobId id : ids) {
            rig.assertPresent(id);
            for (int i = 0; i < 10; i++) {
                int offset = random.nextInt(id.size() + 1);
                int length = i == 0 ? 0 : random.nextInt(id.size() - offset + 1);
                assertThat(rig.await(rig.vdisk.get(id, offset, length)))
                        .isEqualTo(new PartAnswer.Present(contentOf(id).slice(offset, length)));
            }
        }
    }

    @Test
    void readsOnlyTheBlocksOfARange() {
        rig.put(data(1, 1 << 20));
        long before = rig.medium.bytesRead();

        rig.await(rig.vdisk.get(data(1, 1 << 20), 500_000, 10));

        assertThat(rig.medium.bytesRead() - before).isEqualTo(Block.BYTES);
    }

    @Test
    void cannotAnswerForARangeOutsideThePart() {
        rig.put(data(1, 10));

        assertThat(rig.await(rig.vdisk.get(data(1, 10), 5, 6))).isInstanceOf(PartAnswer.Unknown.class);
        assertThat(rig.await(rig.vdisk.get(data(1, 10), -1, 1))).isInstanceOf(PartAnswer.Unknown.class);
    }

    @Test
    void syncsOnceForAllThePutsThatWaitTogether() {
        rig.put(journal(0, 10));
        long before = rig.medium.syncs();

        rig.await(Futures.all(IntStream.range(1, 600)
                .mapToObj(step -> rig.startPut(journal(step, 1)))
                .toList()));

        assertThat(rig.medium.syncs() - before).isEqualTo(1);
        assertThat(rig.inventory().parts()).hasSize(600);
    }

    @Test
    void letsAJournalOvertakeDataButNotAFence() {
        List<String> order = new ArrayList<>();
        var dataPut = rig.startPut(data(1, 1 << 20)).thenRun(() -> order.add("data"));
        var journalPut = rig.startPut(journal(1, 10)).thenRun(() -> order.add("journal"));
        var fence = rig.vdisk.fence(new Marks.Fence(TABLET, 2)).thenRun(() -> order.add("fence"));
        var latePut = rig.startPut(journal(2, 10));

        rig.await(Futures.all(List.of(dataPut, journalPut, fence)));

        assertThat(order).containsExactly("journal", "data", "fence");
        assertFails(Fault.FENCED, () -> rig.await(latePut));
    }

    @Test
    void fencesOlderWritersOfOneTabletForGood() {
        rig.await(rig.vdisk.fence(new Marks.Fence(TABLET, 5)));
        rig.cutPower();
        rig.open();
        long syncs = rig.medium.syncs();

        rig.await(rig.vdisk.fence(new Marks.Fence(TABLET, 5)));
        assertThat(rig.medium.syncs()).isEqualTo(syncs);
        assertFails(Fault.FENCED, () -> rig.await(rig.vdisk.fence(new Marks.Fence(TABLET, 4))));
        assertFails(Fault.FENCED, () -> rig.put(data(1, 10)));

        rig.await(rig.vdisk.put(data(1, 10), contentOf(data(1, 10)), 5));
        rig.put(LOWEST.withPart(1));
        rig.assertPresent(data(1, 10), LOWEST.withPart(1));
    }

    @Test
    void dropsAndRefusesWhatIsUnderABarrier() {
        Marks.Barrier barrier = new Marks.Barrier(TABLET, Channel.JOURNAL, new Position(1, 2));
        rig.put(journal(1, 10), journal(2, 10), data(1, 10));

        rig.await(rig.vdisk.raise(barrier));
        rig.await(rig.vdisk.raise(new Marks.Barrier(TABLET, Channel.JOURNAL, new Position(1, 1))));

        assertThat(rig.inventory().parts()).containsExactly(journal(2, 10), data(1, 10));
        rig.reopenWithoutIndex();
        assertThat(rig.inventory().parts()).containsExactly(journal(2, 10), data(1, 10));
        assertThat(rig.await(rig.vdisk.marks()).barriers()).containsExactly(barrier);
        assertFails(Fault.UNDER_BARRIER, () -> rig.put(journal(1, 10)));
    }

    @Test
    void deletesOnePartOrAllOfABlob() {
        BlobId first = data(1, 10);
        BlobId second = data(2, 10);
        rig.put(first, first.withPart(15), second, second.withPart(2));

        rig.await(rig.vdisk.delete(List.of(first.whole(), second, data(3, 10))));

        assertThat(rig.inventory().parts()).containsExactly(second.withPart(2));
    }

    @Test
    void listsInPages() {
        rig.put(data(1, 1), data(2, 1), data(3, 1), data(4, 1));

        assertThat(rig.await(rig.vdisk.list(data(1, 1), data(4, 1), 2)))
                .isEqualTo(new Inventory(List.of(data(1, 1), data(2, 1)), true, true));
        assertThat(rig.await(rig.vdisk.list(data(2, 1), data(4, 1), 2)))
                .isEqualTo(new Inventory(List.of(data(2, 1), data(3, 1)), false, true));
    }

    @Test
    void refusesDataBeyondItsQueueAndStillTakesJournals() {
        Rig narrow = new Rig(1, new DiskOptions(Long.MAX_VALUE, 100_000, 1, 1 << 20));
        var first = narrow.startPut(data(1, 200_000));
        var second = narrow.startPut(data(2, 10));
        var third = narrow.startPut(journal(1, 10));

        assertFails(Fault.OVERLOADED, () -> narrow.await(second));
        narrow.await(Futures.all(List.of(first, third)));
        narrow.put(data(2, 10));
    }

    @Test
    void refusesOtherGenerationsOfItsGroup() {
        rig.put(data(1, 10));
        VDisk next = rig.disk.vdisk(0, new VDiskId(MEMBER.group(), 2, 0, 2, 0));
        assertFails(Fault.UNAVAILABLE, () -> rig.await(next.marks()));

        rig.await(rig.disk.raiseGeneration(0, 2));

        assertThat(rig.await(next.get(data(1, 10), 0, 10))).isEqualTo(present(data(1, 10)));
        rig.cutPower();
        rig.open();
        assertFails(Fault.STALE_GROUP, () -> rig.get(data(1, 10)));
        assertFails(Fault.STALE_GROUP, () -> rig.put(data(2, 10)));
        assertFails(Fault.STALE_GROUP, () -> rig.await(rig.disk.raiseGeneration(0, 1)));
    }

    @Test
    void inheritsNothingFromADroppedVDiskAndCallsNothingAbsentUntilRebuilt() {
        rig.put(data(1, 10));
        rig.await(rig.vdisk.fence(new Marks.Fence(TABLET, 5)));
        rig.await(rig.disk.drop(0));
        rig.await(rig.disk.create(0, MEMBER, true));
        rig.put(data(2, 10));
        rig.reopenWithoutIndex();

        rig.assertUnknown(data(1, 10));
        assertThat(rig.inventory()).isEqualTo(new Inventory(List.of(data(2, 10)), false, false));

        rig.await(rig.disk.markRebuilt(0, MEMBER));
        rig.assertNeverHad(data(1, 10));
    }

    @Test
    void finishesWaitingChangesWhenItCloses() {
        var put = rig.startPut(data(1, 10));

        rig.close();

        assertThat(put).isCompleted();
        assertFails(Fault.UNAVAILABLE, () -> rig.put(data(2, 10)));
        assertFails(Fault.UNAVAILABLE, () -> rig.get(data(1, 10)));
    }
}
