package io.octavo.storage.disk;

import static io.octavo.storage.disk.Parts.TABLET;
import static io.octavo.storage.disk.Parts.assertFails;
import static io.octavo.storage.disk.Parts.data;
import static io.octavo.storage.disk.Parts.journal;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.Position;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.label.Doubt;
import io.octavo.storage.segment.Block;
import io.octavo.storage.segment.SegmentFiles;
import io.octavo.storage.vdisk.Inventory;
import io.octavo.storage.vdisk.Marks;
import io.octavo.storage.vdisk.PartAnswer;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Segment 1 holds its label in block 0, and then three parts: in block 1, in blocks 2 to 6, and in block 7. */
class DamageTest {
    private static final String SEGMENT = SegmentFiles.nameOf(1);
    private static final BlobId FIRST = data(1, 100);
    private static final BlobId LONG = data(2, 18_000);
    private static final BlobId LAST = data(3, 100);
    private static final BlobId ABSENT = data(9, 100);

    private final Rig rig = new Rig();

    @BeforeEach
    void fill() {
        rig.put(FIRST, LONG, LAST);
    }

    @Test
    void findsABadBlockByReadingOrScrubbingAndIsRepairedByAPut() {
        rig.rotBlock(1, 4);

        rig.assertUnknown(LONG);
        assertThat(rig.await(rig.vdisk.get(LONG, 0, 100))).isInstanceOf(PartAnswer.Present.class);
        assertThat(rig.scrub()).containsExactly(LONG);
        rig.compactFully();
        rig.assertUnknown(LONG);

        rig.put(LONG);
        rig.compactFully();
        assertThat(rig.medium.list()).doesNotContain(SEGMENT);
        rig.reopenWithoutIndex();
        rig.assertPresent(FIRST, LONG, LAST);
        assertThat(rig.scrub()).isEmpty();
    }

    @Test
    void countsEachDamagedPartThatAReadIsTheFirstToMeet() {
        rig.rotBlock(1, 4);
        assertThat(rig.scrub()).containsExactly(LONG);
        rig.assertUnknown(LONG);
        assertThat(rig.disk.damageMetByReads()).isZero();

        rig.rotBlock(1, 1);
        rig.assertUnknown(FIRST, FIRST);
        assertThat(rig.disk.damageMetByReads()).isEqualTo(1);
    }

    @Test
    void hasNoDoubtWhenItKnowsWhichPartABadBlockHeld() {
        rig.rotBlock(1, 4);
        rig.reopenWithoutIndex();

        rig.assertUnknown(LONG);
        assertThat(rig.inventory()).isEqualTo(new Inventory(List.of(FIRST, LONG, LAST), false, true));
    }

    @Test
    void doubtsOneStreamUntilClearedWhenItCannotTellWhatWasLost() {
        rig.rotBlock(1, 2);
        rig.reopenWithoutIndex();
        rig.cutPower();
        rig.open();

        rig.assertPresent(FIRST, LAST);
        rig.assertUnknown(LONG, ABSENT);
        rig.assertNeverHad(journal(1, 100));
        assertThat(rig.inventory().certain()).isFalse();
        BlobId journalEnd = BlobId.first(TABLET, Channel.CHECKPOINTS, Position.FIRST);
        assertThat(rig.await(rig.vdisk.list(journal(0, 0), journalEnd, 9)).certain())
                .isTrue();

        assertThat(rig.await(rig.disk.clearDoubt(rig.disk.status().doubt()))).isTrue();
        rig.assertNeverHad(ABSENT);
    }

    @Test
    void keepsDoubtThatAroseAfterHealingBegan() {
        Doubt before = rig.disk.status().doubt();
        rig.rotBlock(1, 1);
        rig.reopenWithoutIndex();

        assertThat(rig.await(rig.disk.clearDoubt(before))).isFalse();
        rig.assertUnknown(FIRST);
    }

    @Test
    void doubtsTheJournalWhenAFenceMayBeLost() {
        rig.await(rig.vdisk.fence(new Marks.Fence(TABLET, 2)));
        rig.rotBlock(2, 1);
        rig.reopenWithoutIndex();

        rig.assertUnknown(journal(1, 100));
        rig.assertNeverHad(ABSENT);
    }

    @Test
    void doesNotTakeRotInTheLastBatchForATornWrite() {
        rig.kill();
        rig.rotBlock(1, 7);
        rig.open();

        rig.assertUnknown(LAST);
        rig.assertPresent(FIRST, LONG);
    }

    @Test
    void doesNotTakeRotInALargeLastBatchForATornWriteOnceItsMarkerHasFollowed() {
        BlobId large = data(4, 100_000);
        rig.put(large);
        rig.scheduler.runFor(Duration.ofMillis(200));
        rig.kill();
        rig.rotBlock(1, 20);
        rig.open();

        rig.assertUnknown(large);
        rig.assertPresent(FIRST, LONG, LAST);
    }

    @Test
    void readsAroundABadSector() {
        rig.medium.failReadsAt(SEGMENT, Block.BYTES + 5);
        rig.reopenWithoutIndex();

        rig.assertUnknown(FIRST);
        rig.assertPresent(LONG, LAST);
    }

    @Test
    void noticesBothEndsOfAMisdirectedWrite() {
        rig.medium.misdirectNextWrite(SEGMENT, Block.BYTES);
        rig.put(data(4, 100), data(5, 100));

        assertThat(rig.scrub()).containsExactly(FIRST, data(4, 100));
        rig.reopenWithoutIndex();
        rig.assertUnknown(FIRST, data(4, 100));
        rig.assertPresent(LONG, LAST, data(5, 100));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void doubtsWhenASegmentAndTheIndexAreGone(boolean closedCleanly) throws IOException {
        if (closedCleanly) {
            rig.close();
        }
        rig.kill();
        rig.medium.delete(SEGMENT);
        rig.tables.wipe();
        rig.open();

        rig.assertUnknown(FIRST, LONG, LAST);
    }

    @Test
    void doubtsWhenAnOpenSegmentIsCutShortSomeTimeAfterItsLastWrite() throws IOException {
        rig.scheduler.runFor(Duration.ofSeconds(6));
        rig.kill();
        rig.medium.truncate(SEGMENT, 7L * Block.BYTES);
        rig.open();

        rig.assertPresent(FIRST, LONG);
        rig.assertUnknown(LAST);
    }

    @Test
    void rebuildsAnIndexThatFailsUnderAReadOrAWrite() {
        rig.tables.damage(rig.medium.tableFolder("index"));
        rig.assertPresent(FIRST);

        rig.tables.damage(rig.medium.tableFolder("index"));
        rig.put(data(4, 100));
        assertThat(rig.inventory()).isEqualTo(new Inventory(List.of(FIRST, LONG, LAST, data(4, 100)), false, true));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void leavesServiceWhenAWriteOrASyncFails(int changesThatSucceed) {
        rig.medium.failAfter(changesThatSucceed);
        assertFails(Fault.UNAVAILABLE, () -> rig.put(data(4, 100)));
        rig.medium.failAfter(Long.MAX_VALUE);

        assertFails(Fault.UNAVAILABLE, () -> rig.put(data(5, 100)));
        assertFails(Fault.UNAVAILABLE, () -> rig.get(FIRST));
        assertThat(rig.disk.status().outage()).contains("Input/output error");
    }

    @Test
    void survivesTheLossOfEitherCopyOfItsRecordsButNotOfBothRosters() {
        for (String copy : List.of("0", "1")) {
            rig.await(rig.folder.replaceMap(Bytes.utf8("map " + copy)));
            rig.close();
            rig.medium.rot("label." + copy, 30);
            rig.medium.rot("roster." + copy, 30);
            rig.open();
            rig.assertPresent(FIRST);
        }

        rig.close();
        rig.medium.rot("roster.0", 30);
        rig.medium.rot("roster.1", 30);
        assertFails(Fault.LOST, rig::open);
    }
}
