package io.octavo.cluster.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.coordinator.StoreStatus.DiskState;
import io.octavo.cluster.erasure.Species;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.segment.Place;
import io.octavo.storage.segment.SegmentFiles;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Disks that fail while members or blobs are on the move. */
class MovingTest extends Scenario {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void nothingIsGivenUpWhileTheDiskThatItIsMovingFromIsAway(boolean reencodes) {
        start(Setup.of(Species.NONE, 3), 3);
        machine.await(commands().drain(drive(3).path));
        if (reencodes) {
            machine.await(commands().add(store.rack.take().path, false));
            machine.await(commands().reencode(Species.MIRROR_3));
        }

        drive(3).goneUntil = machine.after(Duration.ofSeconds(20));
        store.runFor(Duration.ofSeconds(15));

        assertThat(report(drive(3)).state()).isEqualTo(DiskState.OUT_OF_SERVICE);
        assertHealsAndReadsBack();
    }

    @Test
    void nothingIsGivenUpBecauseItsReadsFailForAMoment() {
        start(Setup.of(Species.NONE, 2), 3);
        store.audit().homes().stream()
                .filter(home ->
                        home.drive().equals(drive(2)) && home.part().channel().equals(Channel.DATA))
                .forEach(home -> {
                    Place place = store.audit().find(home).orElseThrow().place();
                    drive(2).failReadsOf(SegmentFiles.nameOf(place.segment()), place.block());
                });

        machine.await(commands().drain(drive(2).path));
        store.runFor(Duration.ofSeconds(20));
        assertThat(tablet().contents().lostBlobs()).isPositive();
        drive(2).readAgain();

        assertHealsAndReadsBack();
    }

    @Test
    void aDrainThatHasNowhereToGoSaysSoAndGoesOnWhenItHas() {
        start(Setup.of(Species.BLOCK_2_1, 5), 1);
        drive(5).goneUntil = machine.after(Duration.ofSeconds(20));
        store.runFor(Duration.ofSeconds(3));

        machine.await(commands().drain(drive(2).path));

        assertThat(report(drive(2)).reason()).contains("no other disk in service can take");
        assertHealsAndReadsBack();
    }

    @Test
    void membersGoBackWhenTheDiskThatTheyAreMovingToDies() {
        start(Setup.of(Species.BLOCK_2_1, 4), 1);
        Drive added = store.rack.take();
        machine.await(commands().add(added.path, false));

        added.goneUntil = Long.MAX_VALUE;
        store.runFor(Duration.ofSeconds(2));
        machine.suspend(store.setup.deadAfter());

        assertHealsAndReadsBack();
    }

    @Test
    void anAdditionThatFailsToReachTheLabelsDoesNotStopTheStore() {
        start(Setup.of(Species.NONE, 1), 1);
        drive(1).refusesChangesUntil = machine.after(Duration.ofSeconds(3));

        assertThatThrownBy(() -> machine.await(commands().add(store.rack.take().path, false)))
                .hasMessageContaining("Cannot write the cluster map");

        store.runFor(Duration.ofSeconds(2));
        store.await("the addition takes effect", () -> report(drive(1)).slots() < 8);
        assertHealsAndReadsBack();
    }

    @Test
    void aStoreIsNotHealthyWhileADeadDiskKeepsItsVote() {
        start(Setup.of(Species.MIRROR_3, 4), 1);
        drive(4).goneUntil = Long.MAX_VALUE;
        store.runFor(Duration.ofSeconds(2));
        machine.suspend(store.setup.deadAfter());
        runUpTo(store::isHealthy);

        drive(3).goneUntil = Long.MAX_VALUE;

        powerCycle();
    }
}
