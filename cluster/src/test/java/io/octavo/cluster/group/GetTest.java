package io.octavo.cluster.group;

import static io.octavo.cluster.group.Rig.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.group.MemoryVDisk.Read;
import io.octavo.cluster.group.Rig.Sample;
import io.octavo.storage.blob.CrcMode;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.bytes.Bytes;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GetTest {
    private final Rig rig = new Rig();
    private final Sample blob = rig.put(rig.sample(40_000));

    @Test
    void readsOnlyTheRangesItNeedsAndCopiesNothing() {
        List<Bytes> slices = rig.scheduler.await(rig.store.get(blob.ref(), 19_000, 4096));

        assertThat(reads())
                .containsExactlyInAnyOrder(
                        new Read(blob.id().withPart(2), 9000, 1000),
                        new Read(blob.id().withPart(3), 0, 3096));
        assertThat(Bytes.concat(slices)).isEqualTo(blob.data().slice(19_000, 4096));
        assertThat(slices)
                .allSatisfy(
                        slice -> assertThat(slice.array()).isSameAs(blob.data().array()));
    }

    @Test
    void decodesOnlyTheColumnsItNeeds() {
        rig.group.setDown(rig.disk(blob, 1), true);

        assertThat(rig.get(blob, 10_500, 100)).isEqualTo(blob.data().slice(10_500, 100));
        assertThat(reads()).hasSize(4).allMatch(read -> read.offset() == 500 && read.length() == 100);
    }

    @Test
    void readsNoPartTwiceToDecodeAWholeBlob() {
        Stream.of(0, 2).forEach(position -> rig.group.setDown(rig.disk(blob, position), true));

        assertThat(rig.get(blob)).isEqualTo(blob.data());
        assertThat(reads()).extracting(read -> read.part().part()).containsExactlyInAnyOrder(2, 4, 5, 6);
    }

    @ParameterizedTest
    @EnumSource
    void readsAnyRangeThroughEveryToleratedLoss(Species species) {
        List<Integer> sizes =
                List.of(0, 1, 2, 3, 4, 5, 6, 7, 9, 13, 31, 127, 128, 129, 255, 257, 4096, 16_383, 16_385, 16_389);
        for (List<Integer> lost : Rig.toleratedLosses(species)) {
            for (int size : sizes) {
                Rig each = new Rig(species, size);
                Random random = each.scheduler.random();
                Sample sample = each.put(each.sample(size, random.nextBoolean() ? CrcMode.NONE : CrcMode.WHOLE_PART));
                lost.forEach(position -> spoil(each.disk(sample, position), random));

                assertThat(each.get(sample))
                        .as("size %d without %s", size, lost)
                        .isEqualTo(sample.data());
                for (int i = 0; i < 6; i++) {
                    int offset = random.nextInt(size + 1);
                    int length = random.nextInt(size - offset + 1);
                    assertThat(each.get(sample, offset, length))
                            .as("%d bytes at %d of %d without %s", length, offset, size, lost)
                            .isEqualTo(sample.data().slice(offset, length));
                }
            }
        }
    }

    @Test
    void findsPartsOnHandoffsThroughEveryFurtherLoss() {
        for (List<Integer> away : Rig.toleratedLosses(Species.BLOCK_4_2)) {
            for (List<Integer> lost : Rig.toleratedLosses(Species.BLOCK_4_2)) {
                Rig each = new Rig();
                Sample sample = each.sample(101);
                away.forEach(position -> each.disk(sample, position).fail(Fault.UNAVAILABLE));
                each.put(sample);
                each.group.disks().forEach(MemoryVDisk::heal);
                lost.forEach(position -> spoil(each.disk(sample, position), each.scheduler.random()));

                assertThat(each.get(sample))
                        .as("written without %s, read without %s", away, lost)
                        .isEqualTo(sample.data());
            }
        }
    }

    @Test
    void waitsForAHungDiskOnlyOnce() {
        rig.disk(blob, 0).hang();

        assertThat(rig.timeOf(() -> rig.get(blob))).isBetween(Operation.TICK, Duration.ofSeconds(1));
        assertThat(rig.timeOf(() -> assertThat(rig.get(blob)).isEqualTo(blob.data())))
                .isZero();
    }

    @Test
    void stopsHedgingWhenAllDisksAreBusy() {
        rig.group.disks().forEach(disk -> disk.delay(Duration.ofMillis(400)));
        IntStream.range(0, 10).forEach(_ -> rig.get(blob, 0, 10));
        int before = reads().size();

        IntStream.range(0, 10).forEach(_ -> rig.get(blob, 0, 10));

        assertThat(reads()).hasSize(before + 10);
    }

    @Test
    void tellsLostFromUnavailable() {
        rig.disk(blob, 0).wipe();
        rig.disk(blob, 1).damage(blob.id().withPart(2));
        rig.disk(blob, 2).fail(Fault.UNAVAILABLE);
        assertFails(Fault.UNAVAILABLE, () -> rig.get(blob));

        rig.disk(blob, 2).heal();
        assertThat(rig.get(blob)).isEqualTo(blob.data());

        rig.disk(blob, 2).wipe();
        assertFails(Fault.LOST, () -> rig.get(blob));
    }

    @Test
    void endsAtItsDeadlineWhenTooManyDisksHang() {
        Stream.of(0, 1, 2).forEach(position -> rig.disk(blob, position).hang());

        assertThat(rig.timeOf(() -> assertFails(Fault.UNAVAILABLE, () -> rig.get(blob))))
                .isEqualTo(Operation.DEADLINE);
    }

    @Test
    void passesOverloadOn() {
        rig.group.disks().forEach(disk -> disk.fail(Fault.OVERLOADED));

        assertFails(Fault.OVERLOADED, () -> rig.get(blob));
    }

    @Test
    void goesAroundPartsThatFailTheWritersChecksum() {
        Sample checked = rig.put(rig.sample(400, CrcMode.WHOLE_PART));
        Bytes soundButMisplaced = rig.disk(checked, 3).parts().get(checked.id().withPart(4));
        rig.disk(checked, 0).plant(checked.id().withPart(1), Bytes.wrap(new byte[104]));
        rig.disk(checked, 1).plant(checked.id().withPart(2), soundButMisplaced);

        assertThat(rig.get(checked, 90, 20)).isEqualTo(checked.data().slice(90, 20));
        assertThat(rig.backlog().isEmpty()).isFalse();

        rig.disk(checked, 2).plant(checked.id().withPart(3), soundButMisplaced);
        assertFails(Fault.LOST, () -> rig.get(checked, 90, 20));
    }

    @Test
    void refusesARangeOutsideTheBlob() {
        assertThatThrownBy(() -> rig.get(blob, 39_999, 2)).hasMessageContaining("has no 2 bytes at 39999");
    }

    private List<Read> reads() {
        return rig.group.disks().stream().flatMap(disk -> disk.reads().stream()).toList();
    }

    private static void spoil(MemoryVDisk disk, Random random) {
        switch (random.nextInt(4)) {
            case 0 -> disk.wipe();
            case 1 -> disk.hang();
            case 2 -> disk.fail(Fault.UNAVAILABLE);
            default -> disk.parts().keySet().forEach(disk::damage);
        }
    }
}
