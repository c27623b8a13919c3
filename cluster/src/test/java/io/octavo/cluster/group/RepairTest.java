package io.octavo.cluster.group;

import static io.octavo.cluster.group.Rig.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.quorum.Cells;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.CrcMode;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.Position;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RepairTest {
    private final Rig rig = new Rig();
    private final Rig.Sample blob = rig.sample(10_001);

    @ParameterizedTest
    @EnumSource(names = {"BLOCK_4_2", "BLOCK_2_1", "MIRROR_3", "MIRROR_3_DC"})
    void restoresEveryToleratedLossToTheSameBytes(Species species) {
        for (List<Integer> positions : Rig.toleratedLosses(species)) {
            Rig rig = new Rig(species, 1);
            Rig.Sample sample = rig.put(rig.sample(1001, CrcMode.WHOLE_PART));
            List<?> before = contents(rig);
            positions.forEach(position -> rig.group.replace(rig.disk(sample, position)));

            repairAsListed(rig, sample);

            assertThat(contents(rig)).as("after the loss of %s", positions).isEqualTo(before);
        }
    }

    @Test
    void copiesAPartHomeFromItsHandoffWithoutReadingTheOthers() {
        putAroundHome(2);

        repairAsListed(rig, blob);

        assertThat(rig.held(blob)).isEqualTo(Cells.homes(rig.species));
        assertThat(rig.group.disks().stream()
                        .mapToInt(disk -> disk.reads().size())
                        .sum())
                .isEqualTo(1);
    }

    @Test
    void leavesAPartOnItsHandoffWhileItsHomeRefusesIt() {
        putAroundHome(2);
        Cells before = rig.held(blob);
        rig.disk(blob, 2).failPuts(Fault.FULL);

        assertFails(Fault.FULL, () -> repairAsListed(rig, blob));

        assertThat(rig.held(blob).hasAll(before)).isTrue();
    }

    @Test
    void doesNotTrustAListedHomeWhenItTakesThePartFromAHandoff() {
        putAroundHome(2);
        rig.plant(blob, 2, 2);
        rig.disk(blob, 2).damage(blob.id().withPart(3));

        repairAsListed(rig, blob);

        assertThat(rig.scheduler.await(rig.care().examine(blob.id())).stored()).isEqualTo(Cells.homes(rig.species));
    }

    @Test
    void restoresTheQuorumOnHandoffsWhileHomesAreDown() {
        rig.put(blob);
        rig.group.setDown(rig.disk(blob, 0), true);
        rig.group.setDown(rig.disk(blob, 5), true);

        repairAsListed(rig, blob);
        rig.disk(blob, 1).wipe();
        rig.disk(blob, 2).wipe();

        assertThat(rig.get(blob)).isEqualTo(blob.data());
    }

    @Test
    void findsDamageOnlyByReading() {
        rig.put(blob);
        rig.disk(blob, 5).damage(blob.id().withPart(6));

        assertThat(listed(rig, blob).bytesDue(rig.care().view())).isZero();
        Census examined = rig.scheduler.await(rig.care().examine(blob.id()));
        assertThat(examined.margin(rig.species)).isEqualTo(1);
        rig.scheduler.await(rig.care().repair(examined, 1));

        assertThat(rig.scheduler.await(rig.care().examine(blob.id())).margin(rig.species))
                .isEqualTo(2);
    }

    @Test
    void saysThatABlobWithThreePartsIsLostAndLeavesThem() {
        rig.put(blob);
        List.of(0, 3, 4).forEach(position -> rig.group.replace(rig.disk(blob, position)));
        Cells left = rig.held(blob);

        assertFails(Fault.LOST, () -> repairAsListed(rig, blob));

        assertThat(rig.held(blob)).isEqualTo(left);
    }

    @Test
    void aRepairByAnOwnerThatHasBeenFencedWritesNothing() {
        putAroundHome(2);
        Cells before = rig.held(blob);
        rig.discover();

        assertFails(Fault.FENCED, () -> repairAsListed(rig, blob));

        assertThat(rig.held(blob)).isEqualTo(before);
    }

    @Test
    void listsEveryBlobOnceWithAllItsPartsAcrossPages() {
        List<BlobId> all = IntStream.range(0, 1500)
                .mapToObj(_ -> rig.put(rig.sample(4)).id())
                .toList();
        BlobId end = BlobId.first(Rig.TABLET, Channel.DATA, Position.FIRST);

        GroupCare.Page first = rig.scheduler.await(rig.care().list(all.getFirst(), end));
        GroupCare.Page second = rig.scheduler.await(rig.care().list(first.end(), end));

        assertThat(first.end()).isLessThan(all.getLast());
        assertThat(Stream.concat(first.blobs().stream(), second.blobs().stream()))
                .allMatch(census -> census.stored().equals(Cells.homes(rig.species)))
                .map(Census::blob)
                .isEqualTo(all);
    }

    @Test
    void aReportDuringARepairOutlivesThatRepair() {
        rig.backlog().addDamaged(blob.id());
        Backlog.Item taken = rig.backlog().next(1).getFirst();
        rig.backlog().addDamaged(blob.id());

        rig.backlog().settle(taken);

        assertThat(rig.backlog().size()).isEqualTo(1);
    }

    @Test
    void aBacklogThatOverflowsWaitsForASweepThatBeganAfterwards() {
        long early = rig.backlog().ticket();
        IntStream.range(0, 5000)
                .forEach(_ -> rig.backlog().addDamaged(rig.sample(1).id()));
        rig.backlog().next(5000).forEach(rig.backlog()::settle);

        rig.backlog().swept(early);
        assertThat(rig.backlog().isEmpty()).isFalse();
        rig.backlog().swept(rig.backlog().ticket());
        assertThat(rig.backlog().isEmpty()).isTrue();
    }

    private void putAroundHome(int position) {
        rig.disk(blob, position).fail(Fault.UNAVAILABLE);
        rig.put(blob);
        rig.disk(blob, position).heal();
    }

    private static void repairAsListed(Rig rig, Rig.Sample sample) {
        rig.scheduler.await(rig.care().repair(listed(rig, sample), 1));
    }

    private static Census listed(Rig rig, Rig.Sample sample) {
        return rig.scheduler
                .await(rig.care().list(sample.id(), sample.id().withPart(BlobId.PART_MAX)))
                .blobs()
                .getFirst();
    }

    private static List<?> contents(Rig rig) {
        return rig.group.disks().stream().map(MemoryVDisk::parts).toList();
    }
}
