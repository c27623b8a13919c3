package io.octavo.storage.engine;

import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.label.Roster;
import io.octavo.storage.label.Slot;
import io.octavo.storage.vdisk.VDiskId;

/** The VDisk that a request is meant for. */
public record Address(int slot, VDiskId id) {
    /** The slot, if it holds this very VDisk in this generation of its group. */
    public Slot resolve(Roster roster) {
        Slot held = roster.slot(slot);
        if (held != null && held.id().equals(id)) {
            return held;
        }
        if (held != null
                && held.id().group().equals(id.group())
                && held.id().groupGeneration() > id.groupGeneration()) {
            throw new StorageException(Fault.STALE_GROUP, id + " has been succeeded by " + held.id());
        }
        throw new StorageException(
                Fault.UNAVAILABLE,
                "slot %d holds %s, not %s".formatted(slot, held == null ? "nothing" : held.id(), id));
    }
}
