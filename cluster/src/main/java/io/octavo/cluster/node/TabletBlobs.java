package io.octavo.cluster.node;

import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.group.ForwardingBlobs;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.vdisk.Marks;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.LongAdder;

/** The blobs as tablets use them: the entries of their journals are counted and timed. */
final class TabletBlobs implements ForwardingBlobs {
    private final BlobStore below;
    private final Scheduler scheduler;
    private final LongAdder entries = new LongAdder();
    private final LongAdder bytes = new LongAdder();
    private final LongAdder nanos = new LongAdder();
    private final LongAdder failures = new LongAdder();

    TabletBlobs(BlobStore below, Scheduler scheduler) {
        this.below = below;
        this.scheduler = scheduler;
    }

    NodeFigures.Journals journals() {
        return new NodeFigures.Journals(entries.sum(), bytes.sum(), nanos.sum(), failures.sum());
    }

    @Override
    public BlobStore below() {
        return below;
    }

    @Override
    public CompletableFuture<Void> put(BlobRef blob, Bytes data) {
        long startNanos = scheduler.nanoTime();
        CompletableFuture<Void> put = below.put(blob, data);
        if (blob.id().channel().equals(Channel.JOURNAL)) {
            Futures.onOutcome(put, _ -> count(data.length(), startNanos), _ -> failures.increment());
        }
        return put;
    }

    @Override
    public CompletableFuture<List<Bytes>> get(BlobRef blob, int offset, int length) {
        return below.get(blob, offset, length);
    }

    @Override
    public CompletableFuture<Optional<Bytes>> recover(BlobRef blob, Marks.Fence fence) {
        return below.recover(blob, fence);
    }

    private void count(int length, long startNanos) {
        entries.increment();
        bytes.add(length);
        nanos.add(scheduler.nanoTime() - startNanos);
    }
}
