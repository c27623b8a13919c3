package io.octavo.cluster.peers;

import io.octavo.cluster.disks.DiskPulse;
import io.octavo.cluster.disks.ServingDisk;
import io.octavo.cluster.group.GroupDirectory.Room;
import io.octavo.cluster.map.SlotId;
import io.octavo.storage.async.Futures;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.label.Doubt;
import io.octavo.storage.label.Slot;
import io.octavo.storage.vdisk.Marks;
import io.octavo.storage.vdisk.VDisk;
import io.octavo.storage.vdisk.VDiskId;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A disk of another node, as of one pulse. That node brings its slots into line with the map, and fences them. */
record RemoteDisk(Peer peer, DiskId id, DiskPulse.Service service) implements ServingDisk {
    @Override
    public Doubt doubt() {
        return service.doubt();
    }

    @Override
    public Room room() {
        return service.room();
    }

    @Override
    public List<Slot> slots() {
        return service.slots();
    }

    @Override
    public CompletableFuture<Void> create(int slot, VDiskId member, boolean rebuilding) {
        return vdisk(slot, member).change(SlotCalls.CREATE, new SlotCalls.Create(service.opening(), rebuilding));
    }

    @Override
    public @Nullable VDisk member(int slot, VDiskId member, List<Marks.Fence> fences) {
        return service.unusable().contains(slot) ? null : vdisk(slot, member);
    }

    @Override
    public CompletableFuture<Void> markHealed(int slot, VDisk member, Doubt doubt, List<Marks.Fence> fences) {
        return member instanceof RemoteVDisk swept
                ? swept.change(SlotCalls.MARK_HEALED, new SlotCalls.Healed(swept.opening(), doubt))
                : Futures.done();
    }

    private RemoteVDisk vdisk(int slot, VDiskId member) {
        return new RemoteVDisk(peer, service.opening(), new SlotId(id, slot), member);
    }
}
