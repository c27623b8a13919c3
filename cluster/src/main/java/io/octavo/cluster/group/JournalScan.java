package io.octavo.cluster.group;

import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Position;
import io.octavo.storage.vdisk.Inventory;
import io.octavo.storage.vdisk.Marks;
import io.octavo.storage.vdisk.VDisk;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Fences a tablet on a group's disks and lists what they hold of its journal. */
final class JournalScan {
    private static final int PAGE_PARTS = 4096;

    private final Marks.Fence fence;
    private final BlobId end;
    private final List<BlobId> blobs = new ArrayList<>();
    private BlobId next;
    private boolean certain = true;

    private JournalScan(Marks.Fence fence) {
        this.fence = fence;
        this.next = BlobId.first(fence.tablet(), Channel.JOURNAL, Position.FIRST);
        this.end = BlobId.first(fence.tablet(), new Channel(Channel.JOURNAL.number() + 1), Position.FIRST);
    }

    static CompletableFuture<List<BlobId>> discover(Group group, Marks.Fence fence) {
        String task = "find the journal of tablet " + fence.tablet();
        return Poll.ofAll(group, task, disk -> new JournalScan(fence).scan(disk), scan -> scan.certain)
                .thenApply(scans -> scans.values().stream()
                        .flatMap(scan -> scan.blobs.stream())
                        .distinct()
                        .sorted()
                        .toList());
    }

    /** The listing starts only once the fence stands, or an older writer could add to what has been listed. */
    private CompletableFuture<JournalScan> scan(VDisk disk) {
        return disk.fence(fence)
                .thenCompose(_ ->
                        Futures.repeat(() -> disk.list(next, end, PAGE_PARTS).thenApply(this::take)))
                .thenApply(_ -> this);
    }

    private boolean take(Inventory page) {
        page.parts().forEach(part -> blobs.add(part.whole()));
        certain &= page.certain();
        if (page.more()) {
            next = page.parts().getLast().withPart(BlobId.PART_MAX);
        }
        return page.more();
    }
}
