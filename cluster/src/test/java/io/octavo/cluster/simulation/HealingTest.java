package io.octavo.cluster.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.coordinator.StoreStatus.DiskState;
import io.octavo.cluster.erasure.Species;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How a store looks after its disks, in simulated time. */
class HealingTest extends Scenario {
    private static final Setup EIGHT_DISKS = Setup.of(Species.BLOCK_4_2, 8);

    @Test
    void aHungDiskIsWrittenAroundAndHealedOnItsReturn() {
        start(EIGHT_DISKS, 1);
        drive(1).hungUntil = machine.after(Duration.ofSeconds(40));

        long deadline = machine.after(Duration.ofSeconds(1));
        upload(0, 8);
        assertThat(machine.now()).isLessThan(deadline);
        assertThat(store.isHealthy()).isFalse();
        store.runFor(Duration.ofSeconds(20));
        assertThat(report(drive(1)).reason()).isEqualTo("does not answer");
        upload(1, 8);

        assertHealsAndReadsBack();
        store.await("the handoffs are clear", () -> store.audit().garbage().isEmpty());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anEmptyMountPointIsNotFormattedUntilItsFilesystemIsMounted(boolean restarts) {
        start(Setup.of(Species.BLOCK_2_1, 4), 1);
        store.rack.wipe(drive(2));
        drive(2).mounted = false;
        if (restarts) {
            powerCycle();
        }

        store.runFor(Duration.ofMinutes(6));
        assertThat(drive(2).platters.list()).isEmpty();
        assertThat(report(drive(2)).reason()).contains("is not mounted at " + drive(2).path);

        drive(2).mounted = true;
        assertHealsAndReadsBack();
    }

    @Test
    void aThirdEmptiedDiskIsNotReplacedWhileTwoAreRebuilding() {
        start(EIGHT_DISKS, 4);
        store.rack.wipe(drive(1));
        store.rack.wipe(drive(2));
        powerCycle();
        runUpTo(() -> Stream.of(1, 2).allMatch(disk -> report(drive(disk)).state() == DiskState.REBUILDING));

        store.rack.wipe(drive(3));
        store.runFor(Duration.ofMinutes(1));

        assertThat(drive(3).platters.list()).isEmpty();
        assertThat(report(drive(3)).state()).isEqualTo(DiskState.OUT_OF_SERVICE);
        assertThat(tablet().contents().lostBlobs())
                .as("blobs that are reported as unreadable meanwhile")
                .isPositive();
        assertThat(report(drive(1)).state()).isEqualTo(DiskState.REBUILDING);
    }

    @Test
    void theBlobsWithTheLeastRedundancyAreRepairedFirst() {
        start(EIGHT_DISKS, 8);
        List<Drive> emptied = List.of(drive(1), drive(4));
        Map<BlobId, Long> partsLost = store.audit().homes().stream()
                .filter(home ->
                        emptied.contains(home.drive()) && home.part().channel().equals(Channel.DATA))
                .collect(Collectors.groupingBy(home -> home.part().whole(), Collectors.counting()));
        emptied.forEach(store.rack::wipe);
        powerCycle();

        assertHealsAndReadsBack();

        assertThat(dataWritten().stream()
                        .map(part -> partsLost.get(part.whole()))
                        .toList())
                .contains(2L, 1L)
                .isSortedAccordingTo(Comparator.reverseOrder());
    }

    @Test
    void healingGoesOnAfterARestartAndRepeatsNothing() {
        start(EIGHT_DISKS, 8);
        store.rack.wipe(drive(1));
        powerCycle();
        runUpTo(() -> dataWritten().size() >= 10);
        List<BlobId> before = dataWritten();

        powerCycle();

        assertThat(report(drive(1)).state()).isEqualTo(DiskState.REBUILDING);
        assertHealsAndReadsBack();
        assertThat(dataWritten()).isNotEmpty().doesNotContainAnyElementsOf(before);
    }

    @Test
    void aScrubGoesOnAfterARestart() {
        start(Setup.of(Species.MIRROR_3, 3), 1);
        BlobId blob = store.audit().live(Channel.DATA).getLast();
        store.stop(Store.Ending.CLEAN_STOP);
        store.awaitHealth();
        rot(home -> home.part().equals(blob.withPart(3)));
        machine.await(store.server().upkeep.scrub().request());

        powerCycle();

        assertThat(store.server().status().scrub().running()).isTrue();
        assertThat(store.isWhole()).isFalse();
        store.await("the scrub has repaired the part", store::isWhole);
    }

    @Test
    void aScrubDoesNotPassDamageOnADiskThatLeavesServiceMeanwhile() {
        start(Setup.of(Species.MIRROR_3, 3), 4);
        rot(home -> home.drive().equals(drive(1)) && home.part().channel().equals(Channel.DATA));
        drive(2).slowUntil = machine.after(Duration.ofSeconds(30));
        machine.await(store.server().upkeep.scrub().request());
        runUpTo(() -> store.server().status().scrub().damagedBlobs() > 0);

        drive(1).hungUntil = machine.after(Duration.ofSeconds(1));
        drive(1).goneUntil = machine.after(Duration.ofSeconds(20));

        store.runFor(Duration.ofSeconds(5));
        store.awaitHealth();
        assertThat(store.isWhole()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aLostBlobOfTheJournalOrACheckpointIsRewrittenFromTheRunningTablet(int channel) {
        start(Setup.of(Species.BLOCK_2_1, 4), 1);
        BlobId lost = store.audit().live(new Channel(channel)).getFirst();
        rot(home -> home.part().whole().equals(lost));

        store.scrub();

        assertHealsAndReadsBack();
        assertThat(store.audit().live(new Channel(channel))).doesNotContain(lost);
        store.await(
                "the bad blocks are compacted away",
                () -> store.server().coordinator.disks().all().stream()
                        .allMatch(bay -> bay.serving().orElseThrow().disk().compactionDueBytes() == 0));
        store.stop(Store.Ending.POWER_CUT);
        store.loseStateFolder();
        assertHealsAndReadsBack();
    }

    @Test
    void aJournalInDoubtBootsOnlyOnceItsLossIsAccepted() {
        start(Setup.of(Species.NONE, 1), 1);
        machine.await(store.clients().putSmall(tablet(), 0));
        BlobId last = store.audit().live(Channel.JOURNAL).stream()
                .filter(blob -> blob.tablet().equals(TABLET))
                .toList()
                .getLast();
        rot(home -> home.part().whole().equals(last));
        store.stop(Store.Ending.KILL);

        assertThat(store.start())
                .hasValueSatisfying(refusal -> assertThat(refusal).contains("certain answer"));
        store.acceptLossOfLastChange();
        assertThat(store.start()).isEmpty();

        assertThat(store.isHealthy()).isFalse();
        assertHealsAndReadsBack();
    }

    private List<BlobId> dataWritten() {
        return store.server().wiretap.synced.stream()
                .map(Wiretap.Copy::part)
                .filter(part -> part.channel().equals(Channel.DATA))
                .toList();
    }
}
