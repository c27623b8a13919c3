package io.octavo.cluster.node;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.group.ForwardingBlobs;
import io.octavo.storage.async.Futures;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.vdisk.Marks;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;

/** The blobs as clients use them: counted as load, and refused while the disks are full. */
final class ClientBlobs implements ForwardingBlobs {
    /** The most that a byte of a blob takes on one device, as when three mirrors are folders on it. */
    private static final int COPIES_MAX = 3;

    private final BlobStore below;
    private final Background background;
    private final AtomicLong unwrittenBytes = new AtomicLong();
    private final AtomicReference<CompletableFuture<Void>> lastInLine = new AtomicReference<>(Futures.done());

    ClientBlobs(BlobStore below, Background background) {
        this.below = below;
        this.background = background;
    }

    @Override
    public BlobStore below() {
        return below;
    }

    /** Puts that could together overrun the reserve go one at a time, each judged by what the last has left. */
    @Override
    public CompletableFuture<Void> put(BlobRef blob, Bytes data) {
        background.noteClient();
        long atStake = unwrittenBytes.addAndGet(data.length()) * COPIES_MAX;
        CompletableFuture<Void> put = atStake < below.roomForClients() ? below.put(blob, data) : putInLine(blob, data);
        return put.whenComplete((_, _) -> unwrittenBytes.addAndGet(-data.length()));
    }

    @Override
    public CompletableFuture<List<Bytes>> get(BlobRef blob, int offset, int length) {
        background.noteClient();
        return below.get(blob, offset, length);
    }

    @Override
    public CompletableFuture<Optional<Bytes>> recover(BlobRef blob, Marks.Fence fence) {
        return below.recover(blob, fence);
    }

    private CompletableFuture<Void> putInLine(BlobRef blob, Bytes data) {
        CompletableFuture<Void> over = new CompletableFuture<>();
        return lastInLine
                .getAndSet(over)
                .thenComposeAsync(
                        _ -> {
                            below.requireRoom();
                            return below.put(blob, data);
                        },
                        background.scheduler())
                .whenComplete((_, _) -> over.complete(null));
    }
}
