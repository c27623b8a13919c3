package io.octavo.cluster.client;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.group.BlobStore;
import io.octavo.cluster.span.Slice;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.bytes.Bytes;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads slices in order, the next while the last is being sent, as far as the memory budget allows. */
final class ReadAhead implements AutoCloseable {
    static final int READS_MAX = 2;

    private final BlobStore blobs;
    private final Scheduler scheduler;
    private final BufferBudget budget;
    private final Iterator<Slice> slices;
    private final Queue<Read> reads = new ArrayDeque<>(READS_MAX);
    private @Nullable Slice unread;

    ReadAhead(DataPath path, Iterator<Slice> slices) {
        blobs = path.blobs();
        scheduler = path.scheduler();
        budget = path.budget();
        this.slices = slices;
    }

    void drainTo(Consumer<Bytes> sink) {
        for (startReads(); !reads.isEmpty(); startReads()) {
            Queue<Bytes> arrived = scheduler.await(reads.element().bytes);
            // What has been sent is let go at once, or the collector would copy it.
            while (!arrived.isEmpty()) {
                sink.accept(arrived.remove());
            }
            reads.remove().end();
        }
    }

    @Override
    public void close() {
        reads.forEach(Read::end);
        reads.clear();
    }

    private void startReads() {
        while (reads.size() < READS_MAX && (unread != null || slices.hasNext())) {
            Slice slice = unread == null ? slices.next() : unread;
            unread = null;
            switch (slice) {
                case Slice.InMemory(Bytes bytes) ->
                    reads.add(new Read(completedFuture(new ArrayDeque<>(List.of(bytes))), null));
                case Slice.Stored stored -> {
                    if (!start(stored)) {
                        return;
                    }
                }
            }
        }
    }

    /** Starts as much of the slice as there is memory for, and returns whether that was anything. */
    private boolean start(Slice.Stored slice) {
        BufferBudget.Grant grant = budget.tryTake(slice.length());
        if (grant == null && !reads.isEmpty()) {
            unread = slice;
            return false;
        }
        if (grant == null) {
            grant = budget.takeSmall(slice.length());
        }
        reads.add(
                new Read(blobs.get(slice.blob(), slice.offset(), grant.bytes()).thenApply(ArrayDeque::new), grant));
        if (grant.bytes() < slice.length()) {
            unread = slice.narrow(grant.bytes(), slice.length() - grant.bytes());
        }
        return true;
    }

    private record Read(CompletableFuture<Queue<Bytes>> bytes, BufferBudget.@Nullable Grant grant) {
        /** A read that was given up holds its memory until the disks have answered. */
        void end() {
            if (grant != null) {
                var _ = bytes.whenComplete((_, _) -> grant.giveBack());
            }
        }
    }
}
