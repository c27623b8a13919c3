package io.octavo.storage.disk;

import static io.octavo.storage.disk.Parts.DISK;
import static io.octavo.storage.disk.Parts.MEMBER;
import static io.octavo.storage.disk.Parts.STORE;
import static io.octavo.storage.disk.Parts.data;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.label.DiskLabel;
import io.octavo.storage.label.Roster;
import io.octavo.storage.label.Segment;
import io.octavo.storage.label.Slot;
import io.octavo.storage.label.TwinFile;
import io.octavo.storage.segment.SegmentStream;
import io.octavo.storage.sim.MemoryMedium;
import io.octavo.storage.sim.MemoryTables;
import io.octavo.storage.sim.RoundTrip;
import io.octavo.storage.sim.SimulatedScheduler;
import io.octavo.storage.vdisk.PartAnswer;
import io.octavo.storage.vdisk.VDisk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;

class LabelFuzzTest {

    @MethodSource("labelSeeds")
    @FuzzTest(maxDuration = "1m")
    void labels(byte[] input) {
        TwinFile.Copy copy = TwinFile.Copy.decode(Bytes.wrap(input));
        RoundTrip.check(copy == null ? input : copy.content().toArray(), DiskLabel::decode, DiskLabel::encode);
    }

    /** A roster that is accepted has to be one that a disk can run on. */
    @MethodSource("rosterSeeds")
    @FuzzTest(maxDuration = "1m")
    void rosters(byte[] input) throws IOException {
        Roster roster = RoundTrip.check(input, Roster::decode, Roster::encode).orElse(null);
        if (roster == null || isBeyondReach(roster)) {
            return;
        }
        SimulatedScheduler scheduler = new SimulatedScheduler(1);
        MemoryMedium medium = new MemoryMedium("fuzz", scheduler.random());
        medium.claim();
        TwinFile.roster(medium).write(roster.encode());
        TwinFile.label(medium).write(new DiskLabel(STORE, DISK, roster.incarnation(), Bytes.EMPTY).encode());
        DiskFolder folder = DiskFolder.lock(medium, scheduler);
        Disk disk = folder.open(new MemoryTables(), DiskOptions.DEFAULT);
        BlobId part = data(1, 0);
        for (Slot slot : disk.slots()) {
            VDisk vdisk = disk.vdisk(slot.number(), slot.id());
            assertThat(scheduler.await(vdisk.get(part, 0, 0))).isNotInstanceOf(PartAnswer.Present.class);
            scheduler.await(vdisk.put(part, Bytes.EMPTY, 1));
        }
        scheduler.await(disk.close());
        Disk reopened = folder.open(new MemoryTables(), DiskOptions.DEFAULT);
        for (Slot slot : reopened.slots()) {
            assertThat(scheduler.await(reopened.vdisk(slot.number(), slot.id()).get(part, 0, 0)))
                    .isInstanceOf(PartAnswer.Present.class);
        }
    }

    /** Recovery tries to read every block that a roster lists, and no disk lives to use up its counters. */
    private static boolean isBeyondReach(Roster roster) {
        return roster.segments().stream().mapToLong(Segment::blocks).sum() > 200
                || IntStream.of(
                                roster.nextSegment(),
                                roster.nextSerial(),
                                roster.doubt().incidents())
                        .anyMatch(counter -> counter > 1 << 30);
    }

    static Stream<byte[]> labelSeeds() throws IOException {
        byte[] file = Files.readAllBytes(Path.of("src/test/resources/golden/disk-1/label.0"));
        return Stream.of(
                Arrays.copyOf(file, 100),
                new DiskLabel(STORE, DISK, 1, Bytes.utf8("map")).encode().toArray());
    }

    static Stream<byte[]> rosterSeeds() {
        Roster roster = Roster.empty(1)
                .with(new Slot(0, 1, MEMBER, false))
                .with(new Slot(1, 2, MEMBER, true))
                .with(new Segment(1, SegmentStream.JOURNAL, 2, false))
                .with(new Segment(2, SegmentStream.DATA, 1, true));
        return Stream.of(roster.encode().toArray());
    }
}
