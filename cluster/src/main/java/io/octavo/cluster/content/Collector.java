package io.octavo.cluster.content;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.background.Progress;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.ledger.Tags;
import io.octavo.cluster.tablet.Tablet;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Drops the tablet's own blobs that have lost their last tag from the disks, and only then forgets them. */
final class Collector {
    private static final int BLOBS_A_STEP = 512;

    private final Tablet tablet;
    private final BlobStore blobs;
    private final Progress progress;

    Collector(Tablet tablet, BlobStore blobs, Progress progress) {
        this.tablet = tablet;
        this.blobs = blobs;
        this.progress = progress;
    }

    CompletableFuture<Boolean> step() {
        if (progress.remaining() == 0) {
            progress.expect(tablet.read(rows -> Tags.countDead(rows, tablet.id())));
        }
        List<BlobRef> dead = tablet.read(rows -> Tags.dead(rows, tablet.id(), BLOBS_A_STEP));
        if (dead.isEmpty()) {
            progress.expect(0);
            return completedFuture(false);
        }
        return blobs.deleteAll(dead)
                .thenCompose(_ -> tablet.change(change -> {
                    dead.forEach(blob -> Tags.forget(change, blob.id()));
                    progress.advance(dead.size());
                    return true;
                }));
    }
}
