package io.octavo.cluster.content;

import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.tablet.Tablet;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** How close a tablet is to the end of its disks, and the wait of changes that find no room in its journal. */
final class Headroom {
    private static final long CRAMPED_BYTES = 16 << 20;
    private static final Duration WAIT_MAX = Duration.ofSeconds(5);
    private static final Duration WAIT_STEP = Duration.ofMillis(50);

    private final Tablet tablet;
    private final BlobStore blobs;
    private final Scheduler scheduler;
    private CompletableFuture<Void> waiting = Futures.done();

    Headroom(Tablet tablet, BlobStore blobs, Scheduler scheduler) {
        this.tablet = tablet;
        this.blobs = blobs;
        this.scheduler = scheduler;
    }

    /** Whether clients have less room left than the reserve is large, so that a few holes are worth much copying. */
    boolean isTight() {
        return blobs.roomForClients() <= inJournal() / 2;
    }

    /** Whether the journal could run out of room within seconds, so that nothing may hold up its trimming. */
    boolean isCramped() {
        return inJournal() < CRAMPED_BYTES;
    }

    /** How large a mixed blob may be. Packing one anew needs room for a second copy. */
    int mixedBlobBytes(ContentPolicy policy) {
        return policy.mixedBlobBytes() / (isCramped() ? 4 : 1);
    }

    /** Completes when a client's change fits the journal. A checkpoint makes room there, so that is worth a wait. */
    CompletableFuture<Void> forChange() {
        return inJournal() > 0 ? Futures.done() : awaitRoom();
    }

    private synchronized CompletableFuture<Void> awaitRoom() {
        if (waiting.isDone()) {
            tablet.checkpointSoon();
            long startNanos = scheduler.nanoTime();
            waiting = Futures.repeat(() -> scheduler.sleep(WAIT_STEP).thenApply(_ -> {
                boolean lacking = inJournal() == 0;
                if (lacking && scheduler.nanoTime() - startNanos >= WAIT_MAX.toNanos()) {
                    throw new StorageException(Fault.FULL, "the journal of tablet " + tablet.id() + " has no room");
                }
                return lacking;
            }));
        }
        return waiting;
    }

    private long inJournal() {
        return blobs.roomForChanges(tablet.journalGroup());
    }
}
