package io.octavo.cluster.tablet;

import io.octavo.storage.async.Futures;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Counts the reads in progress, so that a caller can wait for those that began before some moment without blocking any. */
final class ReadGate {
    private Cohort current = new Cohort(Futures.done());
    private boolean closed;

    /** Null once the gate is closed. */
    synchronized @Nullable Cohort enter() {
        if (closed) {
            return null;
        }
        current.members.incrementAndGet();
        return current;
    }

    /** Completes when every read that has entered so far has left. */
    CompletableFuture<Void> olderReadsDone() {
        Cohort older;
        synchronized (this) {
            older = current;
            current = new Cohort(older.allDone);
        }
        older.leave();
        return older.allDone;
    }

    CompletableFuture<Void> close() {
        synchronized (this) {
            closed = true;
        }
        return olderReadsDone();
    }

    /** The reads that entered between two waits. The gate itself is a member until the next wait. */
    static final class Cohort {
        private final AtomicInteger members = new AtomicInteger(1);
        private final CompletableFuture<Void> left = new CompletableFuture<>();
        private final CompletableFuture<Void> allDone;

        private Cohort(CompletableFuture<Void> earlierDone) {
            allDone = CompletableFuture.allOf(earlierDone, left);
        }

        void leave() {
            if (members.decrementAndGet() == 0) {
                left.complete(null);
            }
        }
    }
}
