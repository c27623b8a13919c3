package io.octavo.cluster.disks;

import io.octavo.cluster.group.GroupDirectory.Room;
import io.octavo.cluster.map.DiskFacts;
import io.octavo.cluster.map.DiskFacts.Condition;
import io.octavo.storage.disk.DiskStatus;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.label.Doubt;
import io.octavo.storage.label.Slot;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A disk at one moment, as its node tells the others.
 *
 * @param service null unless it serves
 * @param trouble why it does not, to follow its path in a sentence
 * @param released whether it has been let go of, and can be unplugged
 */
public record DiskPulse(
        DiskId id, Condition condition, @Nullable Service service, String trouble, boolean released) {
    /**
     * A disk that serves.
     *
     * @param sharers how many disks of the node lie on its device
     * @param unusable the slots that cannot be brought into line with the map
     */
    public record Service(
            long opening,
            Doubt doubt,
            long capacityBytes,
            long sharers,
            long usedBytes,
            Room room,
            List<Slot> slots,
            List<Integer> unusable) {}

    public static DiskPulse ofIdle(DiskId id, boolean dead, String trouble, boolean released) {
        return new DiskPulse(id, dead ? Condition.DEAD : Condition.DOWN, null, trouble, released);
    }

    static DiskPulse ofServing(Bay bay, OpenDisk open, long sharers) {
        DiskStatus status = open.disk().status();
        return new DiskPulse(
                bay.entry().id(),
                bay.condition() == Condition.SERVING ? Condition.SERVING : Condition.RECOVERING,
                new Service(
                        open.opening(),
                        status.doubt(),
                        status.capacityBytes(),
                        sharers,
                        status.usedBytes(),
                        open.room(),
                        open.slots(),
                        open.unusableSlots()),
                "",
                false);
    }

    public DiskFacts facts() {
        return service == null
                ? new DiskFacts(condition, 0, 0, 0, 0)
                : new DiskFacts(
                        condition,
                        service.capacityBytes / service.sharers,
                        service.usedBytes,
                        service.room.forClients(),
                        service.slots.stream().mapToInt(Slot::number).max().orElse(0));
    }
}
