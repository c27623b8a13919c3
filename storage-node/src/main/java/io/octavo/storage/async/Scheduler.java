package io.octavo.storage.async;

import java.time.Duration;
import java.time.InstantSource;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/** Runs tasks now or later, and tells the time. Tasks may run concurrently, and may block on files. */
public interface Scheduler extends Executor, InstantSource {
    /** Monotonic time, for intervals. */
    long nanoTime();

    Alarm schedule(Duration delay, Runnable task);

    default CompletableFuture<Void> sleep(Duration delay) {
        CompletableFuture<Void> woken = new CompletableFuture<>();
        schedule(delay, () -> woken.complete(null));
        return woken;
    }

    /** Blocks for a result. A simulation runs its tasks meanwhile, so this is not for the scheduler's own tasks. */
    default <T> T await(CompletableFuture<T> future) {
        return Futures.await(future);
    }

    /**
     * Lets other threads that wait for a processor go first, and returns at once if none does. A task that is about to pay
     * for a batch calls it, so that batches grow while processors are short, and nobody waits while they are not.
     */
    default void giveWay() {}

    /** A task that has been scheduled. */
    interface Alarm {
        /** Keeps the task from running, unless it has started. */
        void cancel();
    }
}
