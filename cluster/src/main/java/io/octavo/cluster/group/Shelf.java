package io.octavo.cluster.group;

import io.octavo.cluster.erasure.Stripe;
import io.octavo.cluster.quorum.Cells;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.vdisk.PartAnswer;
import io.octavo.storage.vdisk.VDisk;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** A VDisk that is up and may hold parts of a group: a member's own slot, or its former one. */
record Shelf(Group group, int member, boolean isDonor, VDisk disk) {
    static List<Shelf> allOf(Group group) {
        List<Shelf> shelves = new ArrayList<>();
        for (int member = 0; member < group.size(); member++) {
            VDisk own = group.view().members().get(member).disk();
            VDisk donor = group.view().members().get(member).donorDisk();
            if (own != null) {
                shelves.add(new Shelf(group, member, false, own));
            }
            if (donor != null) {
                shelves.add(new Shelf(group, member, true, donor));
            }
        }
        return shelves;
    }

    int positionFor(BlobId blob) {
        return group.view().subgroupOf(blob).position(member);
    }

    /** The census of a blob of which only this part is known, and is here. */
    Census holding(BlobId blob, int part) {
        int position = positionFor(blob);
        boolean belongs =
                part >= 0 && (Cells.allowedAt(group.species(), position).parts() & (1 << part)) != 0;
        Cells cell = belongs ? Cells.NONE.with(position, part) : Cells.NONE;
        return isDonor ? new Census(blob, Cells.NONE, cell) : new Census(blob, cell, Cells.NONE);
    }

    boolean holds(Census census, int part) {
        return (isDonor ? census.donated() : census.stored()).has(positionFor(census.blob()), part);
    }

    /** A whole part, or nothing if it is absent or damaged. */
    CompletableFuture<Optional<Bytes>> read(BlobId blob, int part) {
        int length = new Stripe(group.species(), blob.size()).length(part);
        return group.inTime(PartFormat.read(disk, PartFormat.id(blob, part), 0, length))
                .thenApply(answer ->
                        answer instanceof PartAnswer.Present(Bytes data) ? Optional.of(data) : Optional.empty());
    }
}
