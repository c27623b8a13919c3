package io.octavo.cluster.disks;

import static java.util.Objects.requireNonNull;

import io.octavo.storage.async.Futures;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes one disk's label, one copy at a time. Behind a slow write only the newest copy waits. */
public final class LabelWriter {
    private record Write(MapCopy copy, CompletableFuture<Void> synced) {}

    private final Function<MapCopy, CompletableFuture<Void>> disk;
    private @Nullable Write waiting;
    private CompletableFuture<Void> last = Futures.done();

    public LabelWriter(Function<MapCopy, CompletableFuture<Void>> disk) {
        this.disk = disk;
    }

    /** Completes once this copy, or a later one, is synced. */
    public synchronized CompletableFuture<Void> write(MapCopy copy) {
        if (waiting != null) {
            waiting = new Write(copy, last);
            return last;
        }
        CompletableFuture<Void> previous = last;
        last = new CompletableFuture<>();
        waiting = new Write(copy, last);
        Futures.onOutcome(previous, _ -> writeWaiting(), _ -> writeWaiting());
        return last;
    }

    /** Completes once all that was asked for so far has been written or has failed. */
    public synchronized CompletableFuture<Void> idle() {
        return last.exceptionallyCompose(_ -> Futures.done());
    }

    private void writeWaiting() {
        Write write;
        synchronized (this) {
            write = requireNonNull(waiting);
            waiting = null;
        }
        Futures.onOutcome(
                Futures.attempt(() -> disk.apply(write.copy)),
                write.synced::complete,
                write.synced::completeExceptionally);
    }
}
