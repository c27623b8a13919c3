package io.octavo.cluster.group;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.CrcMode;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.Position;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.sim.SimulatedScheduler;
import io.octavo.storage.vdisk.Inventory;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HandoverTest {
    private final SimulatedScheduler scheduler = new SimulatedScheduler(1);
    private final MemoryVDisk heir = new MemoryVDisk(scheduler);
    private final MemoryVDisk donor = new MemoryVDisk(scheduler);

    @ParameterizedTest
    @CsvSource({
        "has, lacks, Present",
        "has, down, Present",
        "lacks, has, Present",
        "wiped, has, Present",
        "lacks, lacks, NeverHad",
        "lacks, wiped, Unknown",
        "wiped, lacks, Unknown"
    })
    void aPartIsAbsentOnlyIfBothSlotsSaySo(String newSlot, String oldSlot, String answer) {
        arrange(heir, newSlot);
        arrange(donor, oldSlot);
        Handover member = new Handover(heir, donor);

        assertThat(scheduler.await(member.get(part(1), 0, 1)).getClass().getSimpleName())
                .isEqualTo(answer);
        assertThat(scheduler.await(member.list(part(0), part(9), 10)).certain())
                .isEqualTo(Set.of("has", "lacks").containsAll(List.of(newSlot, oldSlot)));
    }

    @Test
    void aPartThatMayLieInASlotWhichIsDownIsOutOfReach() {
        arrange(donor, "down");
        Handover member = new Handover(heir, donor);

        assertThatThrownBy(() -> scheduler.await(member.get(part(1), 0, 1))).matches(Fault.UNAVAILABLE::isOf);
        assertThat(scheduler.await(member.list(part(0), part(9), 10)).certain()).isFalse();
    }

    @Test
    void listsBothSlotsAsOne() {
        List.of(1, 3, 4).forEach(step -> heir.plant(part(step), Bytes.EMPTY));
        List.of(2, 3).forEach(step -> donor.plant(part(step), Bytes.EMPTY));

        assertThat(scheduler.await(new Handover(heir, donor).list(part(0), part(9), 3)))
                .isEqualTo(new Inventory(List.of(part(1), part(2), part(3)), true, true));
    }

    private static void arrange(MemoryVDisk disk, String state) {
        switch (state) {
            case "has" -> disk.plant(part(1), Bytes.utf8("x"));
            case "wiped" -> disk.wipe();
            case "down" -> disk.fail(Fault.UNAVAILABLE);
            default -> {}
        }
    }

    private static BlobId part(int step) {
        return new BlobId(Rig.TABLET, Channel.DATA, new Position(1, step), 0, CrcMode.NONE, 1, 1);
    }
}
