package io.octavo.cluster.group;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.erasure.Stripe;
import io.octavo.cluster.quorum.Cells;
import io.octavo.cluster.quorum.Quorum;
import io.octavo.cluster.quorum.Subgroup;
import io.octavo.storage.blob.BlobId;

/**
 * Where the parts of one blob were found, under one view of its group.
 *
 * @param stored the cells on the members themselves
 * @param donated the cells in their former slots
 */
public record Census(BlobId blob, Cells stored, Cells donated) {
    public static Census ofNothing(BlobId blob) {
        return new Census(blob, Cells.NONE, Cells.NONE);
    }

    /** How many more disks the blob can lose. Negative if it has too few parts already. */
    public int margin(Species species) {
        return Quorum.margin(species, stored.plus(donated));
    }

    /** How much a repair has to write. Not zero if it has to write at all. */
    public long bytesDue(GroupView view) {
        Cells homes = homesDue(view);
        long parts = (long) Integer.bitCount(homes.parts()) + Quorum.shortfall(view.species(), stored.plus(homes));
        return parts * Math.max(1, new Stripe(view.species(), blob.size()).width());
    }

    /**
     * The homes that are up and lack their part. One whose part is about to leave a handoff counts as lacking it, because
     * a listing shows damaged parts like any others.
     */
    Cells homesDue(GroupView view) {
        Subgroup subgroup = view.subgroupOf(blob);
        Cells up = Cells.NONE;
        for (int part = 0; part < view.species().parts(); part++) {
            up = view.members().get(subgroup.member(part)).disk() == null ? up : up.with(part, part);
        }
        int leaving = Quorum.surplus(view.species(), stored.plus(up)).parts();
        Cells due = Cells.NONE;
        for (int part = 0; part < view.species().parts(); part++) {
            boolean lacks = !stored.has(part, part) || (leaving & (1 << part)) != 0;
            due = lacks && up.has(part, part) ? due.with(part, part) : due;
        }
        return due;
    }

    Census plus(Census other) {
        return new Census(blob, stored.plus(other.stored), donated.plus(other.donated));
    }
}
