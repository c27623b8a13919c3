package io.octavo.cluster.tablet;

import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.storage.async.Futures;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The callers that wait for the next round of some background work: one that begins after they have asked. */
public final class Demand<T> {
    private @Nullable CompletableFuture<T> next;
    private @Nullable Throwable ending;

    public synchronized CompletableFuture<T> ask() {
        if (ending != null) {
            return failedFuture(ending);
        }
        if (next == null) {
            next = new CompletableFuture<>();
        }
        return next;
    }

    public synchronized boolean isPending() {
        return next != null;
    }

    /** Runs a round, whose outcome goes to all who have asked so far. */
    public CompletableFuture<T> serve(Supplier<CompletableFuture<T>> round) {
        CompletableFuture<T> waiting = take();
        CompletableFuture<T> outcome = Futures.attempt(round);
        Futures.onOutcome(outcome, waiting::complete, waiting::completeExceptionally);
        return outcome;
    }

    /** There will be no more rounds. */
    public void end(Throwable reason) {
        synchronized (this) {
            ending = reason;
        }
        take().completeExceptionally(reason);
    }

    private synchronized CompletableFuture<T> take() {
        CompletableFuture<T> waiting = next;
        next = null;
        return waiting == null ? new CompletableFuture<>() : waiting;
    }
}
