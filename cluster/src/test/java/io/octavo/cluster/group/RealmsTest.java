package io.octavo.cluster.group;

import static io.octavo.cluster.group.Rig.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.group.Rig.Sample;
import io.octavo.cluster.quorum.Cells;
import io.octavo.cluster.quorum.Oracle;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Fault;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What is special to mirror-3-dc. Positions 0, 3 and 6 are one realm, 1, 4 and 7 the next. */
class RealmsTest {
    private static final Species SPECIES = Species.MIRROR_3_DC;
    private static final List<Integer> THIRD_REALM = List.of(2, 5, 8);

    private final Rig rig = new Rig(SPECIES, 1);
    private final Sample blob = rig.sample(10_000);

    @Test
    void putsOneCopyInEachRealmAndUsesAllDisksAlike() {
        IntStream.range(0, 300).forEach(_ -> rig.put(rig.sample(1)));

        for (int realm = 0; realm < 3; realm++) {
            assertThat(rig.group.disks().subList(3 * realm, 3 * realm + 3))
                    .allMatch(disk -> disk.puts() > 70)
                    .flatMap(disk ->
                            disk.parts().keySet().stream().map(BlobId::whole).toList())
                    .hasSize(300)
                    .doesNotHaveDuplicates();
        }
    }

    @Test
    void writesAndReadsThroughExactlyTheLossesThatTheOracleAllows() {
        for (int out = 0; out < 1 << 9; out++) {
            Rig each = new Rig(SPECIES, out);
            Sample old = each.put(each.sample(10));
            for (int position = 0; position < 9; position++) {
                each.group.setDown(each.disk(old, position), (out >> position & 1) != 0);
            }
            Sample fresh = each.sample(10);

            if (Oracle.reachesQuorum(SPECIES, Oracle.cellsAt(SPECIES, ~out))) {
                assertThat(Oracle.quorums(SPECIES)).contains(each.held(each.put(fresh)));
            } else {
                assertFails(Fault.UNAVAILABLE, () -> each.put(fresh));
            }
            if (Oracle.survives(SPECIES, out)) {
                assertThat(List.of(each.get(old), each.get(fresh))).containsExactly(old.data(), fresh.data());
                assertThat(each.discover()).containsExactly(old.id(), fresh.id());
            } else {
                assertFails(Fault.UNAVAILABLE, each::discover);
            }
        }
    }

    @Test
    void keepsWhatWasWrittenThroughAnyLossThroughAnyOther() {
        List<List<Integer>> losses = Rig.toleratedLosses(SPECIES);
        for (List<Integer> away : losses) {
            for (List<Integer> wiped : losses) {
                Rig each = new Rig(SPECIES, 1);
                Sample sample = each.sample(10);
                away.forEach(position -> each.disk(sample, position).fail(Fault.UNAVAILABLE));
                each.put(sample);
                each.group.disks().forEach(MemoryVDisk::heal);
                wiped.forEach(position -> each.disk(sample, position).wipe());

                assertThat(each.get(sample)).isEqualTo(sample.data());
                assertThat(each.discover()).containsExactly(sample.id());
                assertThat(each.recover(sample)).contains(sample.data());
            }
        }
    }

    @Test
    void repairsAnyCopiesToAQuorumAndThenHasNothingLeftToDo() {
        List<List<Integer>> losses = new ArrayList<>(Rig.toleratedLosses(SPECIES));
        losses.addAll(List.of(List.of(), List.of(0), List.of(0, 1), THIRD_REALM));
        for (int copies = 1; copies < 1 << 9; copies++) {
            for (List<Integer> down : losses) {
                Rig each = new Rig(SPECIES, 1);
                Sample sample = each.sample(3);
                for (int position = 0; position < 9; position++) {
                    if ((copies >> position & 1) != 0 && !down.contains(position)) {
                        each.plant(sample, position, position % 3);
                    }
                }
                if (!each.held(sample).equals(Cells.NONE)) {
                    down.forEach(position -> each.group.setDown(each.disk(sample, position), true));

                    repair(each, sample);

                    String context = "copies %s, without %s".formatted(Integer.toBinaryString(copies), down);
                    assertThat(Oracle.reachesQuorum(SPECIES, each.held(sample)))
                            .as(context)
                            .isTrue();
                    assertThat(census(each, sample).bytesDue(each.care().view()))
                            .as(context)
                            .isZero();
                }
            }
        }
    }

    @Test
    void clearsTheSecondCopiesOnlyOnceTheThirdRealmHasItsOwn() {
        THIRD_REALM.forEach(position -> rig.disk(blob, position).failPuts(Fault.FULL));
        Cells written = rig.held(rig.put(blob));
        assertThat(List.of(written.copiesOf(0), written.copiesOf(1), written.copiesOf(2)))
                .containsExactly(2, 2, 0);
        assertThat(census(rig, blob).margin(SPECIES)).isEqualTo(3);

        assertFails(Fault.FULL, () -> repair(rig, blob));
        assertThat(rig.held(blob)).isEqualTo(written);

        rig.group.disks().forEach(MemoryVDisk::heal);
        repair(rig, blob);
        assertThat(rig.held(blob)).isEqualTo(Cells.homes(SPECIES));
    }

    @Test
    void dropsATailEntryOnlyWhenThoseThatDenyItLeaveNoQuorum() {
        List.of(0, 1, 2).forEach(position -> rig.disk(blob, position).wipe());
        assertFails(Fault.UNAVAILABLE, () -> rig.recover(blob));

        Rig other = new Rig(SPECIES, 1);
        List.of(0, 2, 5, 8).forEach(position -> other.disk(blob, position).wipe());
        assertThat(other.recover(blob)).isEmpty();
    }

    @Test
    void waitsForARealmThatHangsOnlyAtFirst() {
        List.of(0, 2, 5, 8).forEach(position -> rig.disk(blob, position).hang());

        assertThat(rig.timeOf(() -> rig.put(blob))).isLessThan(Duration.ofSeconds(1));

        assertThat(rig.timeOf(() -> IntStream.range(0, 50).forEach(_ -> rig.put(rig.sample(10)))))
                .isZero();
    }

    @Test
    void takesTwoDistantRealmsForNeitherLateNorDown() {
        rig.group.disks().subList(3, 9).forEach(disk -> disk.delay(Duration.ofMillis(300)));

        rig.put(blob);

        assertThat(rig.group.disks().stream().mapToInt(MemoryVDisk::puts).sum()).isEqualTo(3);
    }

    private static void repair(Rig rig, Sample sample) {
        rig.scheduler.await(rig.care().repair(census(rig, sample), 1));
        rig.scheduler.runUntilIdle();
    }

    private static Census census(Rig rig, Sample sample) {
        return rig.scheduler.await(rig.care().examine(sample.id()));
    }
}
