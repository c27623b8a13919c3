package io.octavo.cluster.simulation;

import io.octavo.cluster.erasure.Species;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.segment.Place;
import io.octavo.storage.segment.SegmentFiles;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Boots after damage that no disk can see. */
class RecoveringTest extends Scenario {
    /** The sync mark after a disk's last write is not synced itself, so without it rot looks like a torn write. */
    @ParameterizedTest
    @EnumSource(names = {"BLOCK_2_1", "MIRROR_3"})
    void anEntryThatOneDiskTakesForTornIsKeptThoughAnotherIsSlow(Species species) {
        start(Setup.of(species, 4), 1);
        Audit before = store.audit();
        List<Drive> members = before.homes().stream()
                .filter(home -> home.part().channel().equals(Channel.JOURNAL))
                .map(Audit.Home::drive)
                .distinct()
                .toList();
        if (species.quorum() < species.parts()) {
            members.getLast().hungUntil = machine.after(Duration.ofSeconds(1));
        }
        machine.await(store.clients().putSmall(tablet(), 0));
        Audit audit = store.audit();
        BlobId last = audit.live(Channel.JOURNAL).getLast();
        List<Audit.Home> holders = audit.homes().stream()
                .filter(home -> home.part().whole().equals(last) && audit.isSound(home))
                .toList();
        Place place = audit.find(holders.getFirst()).orElseThrow().place();
        store.stop(Store.Ending.KILL);

        members.forEach(drive -> drive.hungUntil = 0);
        IntStream.of(0, 1)
                .forEach(next ->
                        holders.getFirst().drive().rot(SegmentFiles.nameOf(place.segment()), place.block() + next));
        holders.getLast().drive().hungUntil = machine.after(Duration.ofSeconds(2));

        assertHealsAndReadsBack();
    }
}
