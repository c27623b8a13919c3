package io.octavo.storage.async;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/** Loops over, and waits for, {@link CompletableFuture}s. */
public final class Futures {
    private Futures() {}

    public static CompletableFuture<Void> done() {
        return completedFuture(null);
    }

    /** Runs {@code step} until it yields false or fails. The stack stays flat when steps complete at once. */
    public static CompletableFuture<Void> repeat(Supplier<CompletableFuture<Boolean>> step) {
        CompletableFuture<Void> finished = new CompletableFuture<>();
        resume(step, finished);
        return finished;
    }

    /** Acts on one item at a time, and stops at the first failure. */
    public static <T> CompletableFuture<Void> inTurn(Iterable<T> items, Function<T, CompletableFuture<?>> action) {
        Iterator<T> rest = items.iterator();
        return repeat(() -> rest.hasNext() ? action.apply(rest.next()).thenApply(_ -> true) : completedFuture(false));
    }

    /** The results in order, once all have completed. */
    public static <T> CompletableFuture<List<T>> all(List<CompletableFuture<T>> futures) {
        return CompletableFuture.allOf(futures.toArray(CompletableFuture<?>[]::new))
                .thenApply(_ -> futures.stream().map(CompletableFuture::join).toList());
    }

    /** Turns an exception thrown by {@code start} into a failed future. */
    public static <T> CompletableFuture<T> attempt(Supplier<CompletableFuture<T>> start) {
        try {
            return start.get();
        } catch (RuntimeException failure) {
            return failedFuture(failure);
        }
    }

    /** Ends a chain of futures: exactly one of the two callbacks runs, and what it throws is logged. */
    public static <T> void onOutcome(CompletableFuture<T> future, Consumer<T> onResult, Consumer<Throwable> onFailure) {
        var _ = future.whenComplete((result, failure) -> {
            try {
                if (failure == null) {
                    onResult.accept(result);
                } else {
                    onFailure.accept(cause(failure));
                }
            } catch (RuntimeException | Error callbackFailure) {
                LoggerFactory.getLogger(Futures.class).error("A callback failed", callbackFailure);
            }
        });
    }

    /** The outcome of a future, or a failure if that takes too long. The work itself goes on. */
    public static <T> CompletableFuture<T> within(
            Scheduler scheduler, Duration limit, CompletableFuture<T> future, Supplier<RuntimeException> lateness) {
        CompletableFuture<T> bounded = future.copy();
        Scheduler.Alarm alarm = scheduler.schedule(limit, () -> bounded.completeExceptionally(lateness.get()));
        return bounded.whenComplete((_, _) -> alarm.cancel());
    }

    /** Blocks for the result, and throws the failure itself instead of a wrapper. */
    public static <T> T await(CompletableFuture<T> future) {
        try {
            return future.join();
        } catch (CompletionException wrapper) {
            throw cause(wrapper) instanceof RuntimeException failure ? failure : wrapper;
        }
    }

    /** The failure inside the wrappers that dependent stages add. */
    public static Throwable cause(Throwable failure) {
        Throwable inner = failure.getCause();
        return failure instanceof CompletionException && inner != null ? cause(inner) : failure;
    }

    private static void resume(Supplier<CompletableFuture<Boolean>> step, CompletableFuture<Void> finished) {
        CompletableFuture<Boolean> again;
        do {
            again = attempt(step);
        } while (again.isDone() && !again.isCompletedExceptionally() && again.join());
        onOutcome(
                again,
                more -> {
                    if (more) {
                        resume(step, finished);
                    } else {
                        finished.complete(null);
                    }
                },
                finished::completeExceptionally);
    }
}
