package io.octavo.cluster.group;

import static io.octavo.cluster.group.Rig.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.group.Rig.Sample;
import io.octavo.cluster.quorum.Cells;
import io.octavo.cluster.quorum.Oracle;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.CrcMode;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.Position;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.vdisk.Marks;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RecoveryTest {
    private final Rig rig = new Rig();
    private final Sample blob = rig.sample(1001);

    @Test
    void discoversEveryJournalBlobWithAPartAnywhere() {
        Sample whole = rig.put(rig.sample(10));
        rig.plant(blob, 7, 2);
        rig.group
                .disk(0)
                .plant(new BlobId(Rig.TABLET, Channel.CHECKPOINTS, Position.FIRST, 0, CrcMode.NONE, 0, 1), Bytes.EMPTY);

        assertThat(rig.discover()).containsExactly(blob.id(), whole.id());
    }

    @Test
    void discoversAJournalOfManyPages() {
        Rig single = new Rig(Species.NONE, 1);
        List<BlobId> written = IntStream.range(0, 9000)
                .mapToObj(_ -> single.put(single.sample(1)).id())
                .toList();

        assertThat(single.discover()).isEqualTo(written);
    }

    @ParameterizedTest
    @EnumSource
    void shutsTheOldWriterOutWhicheverDisksMissedTheFence(Species species) {
        for (List<Integer> missed : Rig.toleratedLosses(species)) {
            Rig each = new Rig(species, 1);
            Sample late = each.sample(10);
            missed.forEach(position -> each.disk(late, position).fail(Fault.UNAVAILABLE));
            each.discover();
            each.group.disks().forEach(MemoryVDisk::heal);

            assertFails(Fault.FENCED, () -> each.put(late));
        }
    }

    @Test
    void neverCountsAnEmptiedDiskAsAVote() {
        rig.group.disk(0).wipe();
        rig.group.disk(1).hang();
        assertThat(rig.discover()).isEmpty();

        rig.group.disk(1).heal();
        List.of(1, 2, 3).forEach(member -> rig.group.disk(member).wipe());
        rig.group.disk(4).fail(Fault.UNAVAILABLE);
        assertThat(rig.discover()).isEmpty();

        rig.group.disk(5).wipe();
        assertFails(Fault.UNAVAILABLE, rig::discover);
    }

    @Test
    void yieldsToALaterFence() {
        rig.scheduler.await(rig.group.disk(4).fence(new Marks.Fence(Rig.TABLET, 3)));

        assertFails(Fault.FENCED, rig::discover);
        assertFails(Fault.FENCED, () -> rig.recover(blob));
    }

    @Test
    void restoresFullQuorumWithAnyTwoDisksDownWhereverThePartsLie() {
        for (List<Integer> down : Rig.toleratedLosses(Species.BLOCK_4_2)) {
            for (int seed = 0; seed < 40; seed++) {
                Rig each = new Rig(Species.BLOCK_4_2, seed);
                Random random = each.scheduler.random();
                Sample sample = each.sample(random.nextInt(50));
                Set<Integer> readable = new HashSet<>();
                Cells.allowed(Species.BLOCK_4_2).forEach((position, part) -> {
                    if (random.nextInt(position < 6 ? 2 : 4) == 0) {
                        each.plant(sample, position, part);
                        readable.addAll(down.contains(position) ? Set.of() : Set.of(part));
                    }
                });
                down.forEach(position -> each.disk(sample, position).hang());

                Optional<Bytes> recovered = each.recover(sample);

                String context = "without %s, seed %d".formatted(down, seed);
                assertThat(recovered)
                        .as(context)
                        .isEqualTo(Optional.of(sample.data()).filter(_ -> readable.size() >= 4));
                down.forEach(position -> each.disk(sample, position).wipe());
                assertThat(Oracle.reachesQuorum(Species.BLOCK_4_2, each.held(sample)))
                        .as(context)
                        .isEqualTo(recovered.isPresent());
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void keepsAnAcknowledgedBlobThroughEveryToleratedWipe(Species species) {
        for (List<Integer> wiped : Rig.toleratedLosses(species)) {
            Rig each = new Rig(species, 1);
            Sample sample = each.put(each.sample(77, CrcMode.WHOLE_PART));
            wiped.forEach(position -> each.disk(sample, position).wipe());

            assertThat(each.discover()).containsExactly(sample.id());
            assertThat(each.recover(sample)).contains(sample.data());
            each.scheduler.runUntilIdle();
            assertThat(each.held(sample)).isEqualTo(Cells.homes(species));
        }
    }

    @Test
    void writesNothingToRecoverAWholeBlob() {
        rig.put(blob);

        assertThat(rig.recover(blob)).contains(blob.data());
        assertThat(rig.group.disks().stream().mapToInt(MemoryVDisk::puts).sum()).isEqualTo(6);
    }

    @Test
    void waitsForABlobThatMayHaveBeenAcknowledged() {
        rig.put(blob);
        rig.disk(blob, 0).wipe();
        rig.disk(blob, 1).damage(blob.id().withPart(2));
        rig.disk(blob, 2).fail(Fault.UNAVAILABLE);
        assertFails(Fault.UNAVAILABLE, () -> rig.recover(blob));

        rig.disk(blob, 2).heal();
        assertThat(rig.recover(blob)).contains(blob.data());
    }

    @Test
    void fencesEachDiskBeforeItsDenialCounts() {
        assertThat(rig.recover(blob)).isEmpty();

        assertThat(rig.group.disks())
                .allSatisfy(disk ->
                        assertThat(rig.scheduler.await(disk.marks()).fences()).containsExactly(Rig.FENCE));
    }

    @Test
    void deletesAndRaisesBarriersWithTwoDisksOutButNotThree() {
        Sample second = rig.put(rig.sample(10));
        rig.put(blob);
        rig.group.disk(0).hang();
        rig.group.setDown(rig.group.disk(1), true);
        Marks.Barrier barrier =
                new Marks.Barrier(Rig.TABLET, Channel.JOURNAL, second.id().position());

        rig.scheduler.await(rig.store.raise(MemoryGroup.ID, barrier));
        assertFails(Fault.UNDER_BARRIER, () -> rig.put(blob));
        assertThat(rig.get(second)).isEqualTo(second.data());
        rig.scheduler.await(rig.store.delete(MemoryGroup.ID, List.of(second.id())));
        assertThat(rig.group.disks().subList(2, 8))
                .allMatch(disk -> disk.parts().isEmpty());

        rig.group.disk(2).fail(Fault.UNAVAILABLE);
        assertFails(Fault.UNAVAILABLE, () -> rig.scheduler.await(rig.store.raise(MemoryGroup.ID, barrier)));
        assertFails(
                Fault.UNAVAILABLE, () -> rig.scheduler.await(rig.store.delete(MemoryGroup.ID, List.of(second.id()))));
    }
}
