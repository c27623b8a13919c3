package io.octavo.cluster.group;

import static io.octavo.cluster.group.Rig.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.group.Rig.Sample;
import io.octavo.cluster.quorum.Cells;
import io.octavo.cluster.quorum.Oracle;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.bytes.Bytes;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PutTest {
    private final Rig rig = new Rig();
    private final Sample blob = rig.sample(1000);

    @Test
    void sendsEachPartHomeAndNowhereElse() {
        rig.put(blob);

        assertThat(rig.held(blob)).isEqualTo(Cells.homes(Species.BLOCK_4_2));
        assertThat(rig.group.isNoted).isFalse();
        assertThat(rig.scheduler.step()).as("a timer is left").isFalse();
    }

    @ParameterizedTest
    @EnumSource
    void reachesQuorumAroundAnyToleratedLossOfAnyKind(Species species) {
        List<BiConsumer<Rig, MemoryVDisk>> troubles = List.of(
                (each, disk) -> each.group.setDown(disk, true),
                (_, disk) -> disk.fail(Fault.UNAVAILABLE),
                (_, disk) -> disk.failPuts(Fault.FULL),
                (_, disk) -> disk.failPuts(Fault.OVERLOADED),
                (_, disk) -> disk.hang());
        for (List<Integer> lost : Rig.toleratedLosses(species)) {
            for (int mix = 0; mix < 25; mix++) {
                Rig each = new Rig(species, mix);
                Sample first = each.sample(100);
                for (int i = 0; i < lost.size(); i++) {
                    troubles.get(i == 0 ? mix % 5 : mix / 5).accept(each, each.disk(first, lost.get(i)));
                }
                for (Sample sample : List.of(first, each.sample(100), each.sample(100))) {
                    each.put(sample);
                    assertThat(Oracle.reachesQuorum(species, each.held(sample)))
                            .as("lost %s, seed %d", lost, mix)
                            .isTrue();
                }
            }
        }
    }

    @Test
    void countsTwoPartsOnOneDiskOnce() {
        Stream.of(0, 1, 7).forEach(position -> rig.disk(blob, position).hang());

        assertThat(rig.timeOf(() -> assertFails(Fault.UNAVAILABLE, () -> rig.put(blob))))
                .isEqualTo(Operation.DEADLINE);
    }

    @ParameterizedTest
    @EnumSource(names = {"FULL", "OVERLOADED", "UNAVAILABLE"})
    void reportsWhatKeepsThreeDisksFromWriting(Fault fault) {
        rig.disk(blob, 0).fail(Fault.UNAVAILABLE);
        Stream.of(1, 2).forEach(position -> rig.disk(blob, position).failPuts(fault));

        assertThat(rig.timeOf(() -> assertFails(fault, () -> rig.put(blob)))).isZero();
    }

    @Test
    void neverWritesAroundAFence() {
        rig.scheduler.await(rig.disk(blob, 3).fence(Rig.FENCE));

        assertFails(Fault.FENCED, () -> rig.put(blob));
        assertThat(rig.disk(blob, 6).puts() + rig.disk(blob, 7).puts()).isZero();
    }

    @Test
    void waitsForAHungDiskOnlyOnceAndSendsItLittle() {
        MemoryVDisk hung = rig.disk(blob, 2);
        hung.hang();
        assertThat(rig.timeOf(() -> rig.put(blob))).isPositive();

        assertThat(rig.timeOf(() -> IntStream.range(0, 200).forEach(_ -> rig.put(rig.sample(10)))))
                .isZero();
        assertThat(hung.puts()).isLessThan(40);
    }

    @Test
    void trustsADiskAgainOnceItAnswersInTime() {
        rig.disk(blob, 2).hang();
        rig.put(blob);
        rig.disk(blob, 2).heal();
        IntStream.range(0, 10).forEach(_ -> rig.put(rig.sample(10)));

        for (int i = 0; i < 20; i++) {
            Sample later = rig.put(rig.sample(10));
            assertThat(rig.held(later)).isEqualTo(Cells.homes(Species.BLOCK_4_2));
        }
    }

    @Test
    void leavesHandoffsAloneWhenAllDisksAreBusy() {
        for (int i = 0; i < 50; i++) {
            rig.group
                    .disks()
                    .forEach(disk ->
                            disk.delay(Duration.ofMillis(rig.scheduler.random().nextInt(500, 1500))));
            Sample sample = rig.put(rig.sample(10));
            assertThat(rig.held(sample)).isEqualTo(Cells.homes(Species.BLOCK_4_2));
        }
    }

    @Test
    void acknowledgesAStrayOnlyOnceItIsNoted() {
        CompletableFuture<Void> note = rig.group.holdStrayNotes();
        rig.disk(blob, 0).fail(Fault.UNAVAILABLE);

        CompletableFuture<Void> put = rig.store.put(blob.ref(), blob.data());
        rig.scheduler.runUntilIdle();
        assertThat(put).isNotDone();
        note.complete(null);

        assertThat(put).isCompleted();
        assertThat(rig.backlog().isEmpty()).isFalse();
    }

    @Test
    void forgetsAStrayWhenItsSlowHomeCatchesUp() {
        rig.disk(blob, 0).hang();
        rig.put(blob);
        assertThat(rig.backlog().isEmpty()).isFalse();

        rig.disk(blob, 0).heal();
        rig.scheduler.runUntilIdle();

        assertThat(rig.backlog().isEmpty()).isTrue();
        assertThat(List.of(rig.disk(blob, 6), rig.disk(blob, 7)))
                .allMatch(handoff -> handoff.parts().isEmpty());
        rig.backlog().withdrawNote(Duration.ZERO).join();
        assertThat(rig.group.isNoted).isFalse();
    }

    @Test
    void leavesLittleMemoryWithADiskThatHangs() {
        MemoryVDisk hung = rig.group.disk(0);
        hung.hang();
        IntStream.range(0, 40).forEach(_ -> rig.put(rig.sample(200_000)));

        hung.heal();
        rig.scheduler.runUntilIdle();

        assertThat(hung.puts()).isBetween(2, 3);
        assertThat(hung.parts().values())
                .filteredOn(part -> part.array().length > part.length())
                .hasSizeLessThan(2);
    }

    @Test
    void countsAMirrorsThirdCopyAsMissingOnlyAfterAWhile() {
        Rig mirror = new Rig(Species.MIRROR_3, 1);
        mirror.group.disk(0).hang();

        assertThat(mirror.timeOf(() -> mirror.put(mirror.sample(10)))).isZero();
        assertThat(mirror.backlog().isEmpty()).isTrue();
        mirror.backlog().withdrawNote(Duration.ZERO).join();
        assertThat(mirror.group.isNoted).isTrue();
        mirror.scheduler.runFor(Duration.ofSeconds(2));
        assertThat(mirror.backlog().isEmpty()).isFalse();
    }

    @Test
    void startsAfreshWhenTheGroupHasANewGeneration() {
        MemoryVDisk stale = rig.disk(blob, 5);
        stale.delay(Duration.ofMillis(10));
        stale.fail(Fault.STALE_GROUP);
        CompletableFuture<Void> put = rig.store.put(blob.ref(), blob.data());
        rig.scheduler.runUntilIdle();
        rig.group.replace(stale);
        rig.group.replace(rig.disk(blob, 0));

        rig.scheduler.await(put);

        assertThat(rig.held(blob)).isEqualTo(Cells.homes(Species.BLOCK_4_2));
    }

    @Test
    void givesUpWhenTheNewGenerationIsNeverLearned() {
        rig.disk(blob, 0).fail(Fault.STALE_GROUP);

        assertFails(Fault.UNAVAILABLE, () -> rig.put(blob));
    }

    @Test
    void refusesDataOfAnotherSizeThanItsId() {
        assertThatThrownBy(() -> rig.scheduler.await(rig.store.put(blob.ref(), Bytes.utf8("short"))))
                .hasMessageContaining("does not name a blob of 5 bytes");
    }

    @Test
    void spreadsBlobsEvenlyOverAGroupWiderThanASubgroup() {
        Rig wide = new Rig(Species.BLOCK_4_2, 12, 1);
        for (int i = 0; i < 1200; i++) {
            Sample sample = wide.put(wide.sample(8));
            assertThat(wide.get(sample)).isEqualTo(sample.data());
        }

        assertThat(wide.group.disks())
                .allSatisfy(disk -> assertThat(disk.puts()).isBetween(540, 660));
    }
}
