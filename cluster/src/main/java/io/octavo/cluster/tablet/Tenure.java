package io.octavo.cluster.tablet;

import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.vdisk.GroupId;
import io.octavo.storage.vdisk.Marks;
import java.util.List;

/**
 * The right to run one generation of a tablet.
 *
 * @param generation counts from 1
 * @param journalGroups every group that may hold entries of the journal; this generation writes to the last
 * @param started whether an earlier generation is known to have written a journal
 */
public record Tenure(TabletId tablet, int generation, List<GroupId> journalGroups, boolean started, Lease lease) {
    Marks.Fence fence() {
        return new Marks.Fence(tablet, generation);
    }

    /** Called after state has been read and before it is given out, so that a pause in between cannot hide. */
    void checkLease() {
        if (!lease.holds()) {
            throw lapse();
        }
    }

    StorageException lapse() {
        return new StorageException(Fault.UNAVAILABLE, "the lease of tablet " + tablet + " has run out");
    }
}
