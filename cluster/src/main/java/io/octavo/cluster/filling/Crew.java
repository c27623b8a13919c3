package io.octavo.cluster.filling;

import io.octavo.cluster.background.Progress;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Works on several things at once.
 *
 * @param onDuty whether this node is still to do the work
 * @param progress in bytes
 */
public record Crew(Scheduler scheduler, BooleanSupplier onDuty, Progress progress) {
    /** Returns when all are done. After a failure no more are begun, and it is thrown when the others have ended. */
    <T> void run(int hands, List<T> items, Consumer<T> work) {
        Queue<T> left = new ConcurrentLinkedQueue<>(items);
        Runnable hand = () -> {
            try {
                for (T item = left.poll(); item != null; item = left.poll()) {
                    requireOnDuty();
                    work.accept(item);
                }
            } finally {
                left.clear();
            }
        };
        scheduler.await(CompletableFuture.allOf(Stream.generate(() -> CompletableFuture.runAsync(hand, scheduler))
                .limit(Math.min(hands, items.size()))
                .toArray(CompletableFuture<?>[]::new)));
    }

    void requireOnDuty() {
        if (!onDuty.getAsBoolean()) {
            throw new StorageException(Fault.UNAVAILABLE, "this node has stopped working on it");
        }
    }
}
