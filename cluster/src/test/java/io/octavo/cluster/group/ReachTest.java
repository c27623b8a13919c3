package io.octavo.cluster.group;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.group.GroupDirectory.Reach;
import io.octavo.cluster.group.Rig.Sample;
import io.octavo.cluster.quorum.Cells;
import io.octavo.cluster.quorum.Oracle;
import io.octavo.storage.blob.CrcMode;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What the proxy makes of the directory's word that members are far, slow or down. */
class ReachTest {
    private static final Duration LAG = Duration.ofSeconds(2);

    private final Rig rig = new Rig();
    private final Sample blob = rig.sample(1000);

    @ParameterizedTest
    @CsvSource({"MIRROR_3, 0, 1", "MIRROR_3, 2, 3", "MIRROR_3_DC, 0, 3", "MIRROR_3_DC, 3, 6", "MIRROR_3_DC, 6, 9"})
    void readsAMirrorInItsOwnZoneUntilThatFails(Species species, int nearFrom, int nearTo) {
        Rig mirror = new Rig(species, 1);
        mirror.group.reach = new Reach(~((1 << nearTo) - (1 << nearFrom)), 0);
        List<MemoryVDisk> near = mirror.group.disks().subList(nearFrom, nearTo);
        List<Sample> samples = IntStream.range(0, 30)
                .mapToObj(index -> mirror.put(mirror.sample(100, index % 2 == 0 ? CrcMode.NONE : CrcMode.WHOLE_PART)))
                .toList();
        Runnable readAll = () -> samples.forEach(sample ->
                assertThat(mirror.get(sample, 7, 50)).isEqualTo(sample.data().slice(7, 50)));

        readAll.run();
        assertThat(reads(near)).isEqualTo(30).isEqualTo(reads(mirror.group.disks()));

        near.forEach(MemoryVDisk::wipe);
        readAll.run();
        assertThat(reads(mirror.group.disks()) - reads(near)).isEqualTo(30);
    }

    @Test
    void prefersAFarCopyToANearOneOnASlowNode() {
        Rig mirror = new Rig(Species.MIRROR_3, 1);
        Sample sample = mirror.put(mirror.sample(10));
        mirror.group.reach = new Reach(0b110, 0b001);

        assertThat(mirror.get(sample)).isEqualTo(sample.data());
        assertThat(mirror.group.disk(0).reads()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void neverWaitsForSlowMembersThatItCanDoWithout(Species species) {
        for (List<Integer> slow : Rig.toleratedLosses(species)) {
            Rig each = new Rig(species, 1);
            Sample old = each.put(each.sample(1000));
            Sample fresh = each.sample(1000);
            slowDown(each, old, slow);

            Duration time = each.timeOf(() -> {
                each.put(fresh);
                assertThat(List.of(each.get(old), each.get(fresh))).containsExactly(old.data(), fresh.data());
                assertThat(Oracle.reachesQuorum(species, each.held(fresh))).isTrue();
                each.scheduler.await(each.store.delete(MemoryGroup.ID, List.of(old.id(), fresh.id())));
            });

            assertThat(time).as("with %s slow", slow).isZero();
            each.scheduler.runFor(LAG);
            assertThat(each.group.disks())
                    .as("the deletion reaches all")
                    .allMatch(disk -> disk.parts().isEmpty());
        }
    }

    @Test
    void usesSlowMembersWhenTheOthersAreTooFew() {
        Sample old = rig.put(rig.sample(1000));
        slowDown(rig, old, List.of(0, 1));
        rig.group.setDown(rig.disk(old, 2), true);

        assertThat(rig.timeOf(() -> assertThat(rig.get(old)).isEqualTo(old.data())))
                .isEqualTo(LAG);
        assertThat(rig.timeOf(() -> rig.put(blob))).isEqualTo(LAG);
        assertThat(Oracle.reachesQuorum(rig.species, rig.held(blob))).isTrue();
    }

    @Test
    void sendsASlowHomeNothingUntilTheRepair() {
        slowDown(rig, blob, List.of(0));

        rig.put(blob);
        assertThat(rig.disk(blob, 0).puts()).isZero();
        assertThat(rig.backlog().isEmpty()).isFalse();

        rig.scheduler.await(
                rig.care().examine(blob.id()).thenCompose(census -> rig.care().repair(census, 1)));
        assertThat(rig.held(blob)).isEqualTo(Cells.homes(rig.species));
    }

    @Test
    void stopsWaitingForASilentMemberOnceItIsKnownToBeDown() {
        Rig mirror = new Rig(Species.MIRROR_3, 1);
        MemoryVDisk silent = mirror.group.disk(0);
        silent.hang();
        assertThat(mirror.timeOf(mirror::discover)).isGreaterThanOrEqualTo(Duration.ofSeconds(5));

        mirror.scheduler.schedule(Duration.ofMillis(990), () -> mirror.group.setDown(silent, true));

        assertThat(mirror.timeOf(mirror::discover)).isEqualTo(Duration.ofSeconds(1));
    }

    private static void slowDown(Rig rig, Sample sample, List<Integer> positions) {
        positions.forEach(position -> rig.disk(sample, position).delay(LAG));
        rig.group.reach = new Reach(0, rig.members(sample, positions));
    }

    private static int reads(List<MemoryVDisk> disks) {
        return disks.stream().mapToInt(disk -> disk.reads().size()).sum();
    }
}
