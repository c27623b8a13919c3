package io.octavo.cluster.transport;

import io.netty.channel.EventLoop;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.vertx.core.Vertx;
import io.vertx.core.internal.ContextInternal;
import io.vertx.core.internal.VertxInternal;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** One thread of the network, and the clock of the connections that live on it. */
final class Loop {
    private final ContextInternal context;
    private final EventLoop thread;
    private final Set<Runnable> tickers = new LinkedHashSet<>();
    private volatile boolean stopping;

    Loop(Vertx vertx, Duration tick) {
        context = ((VertxInternal) vertx).createEventLoopContext();
        thread = context.nettyEventLoop();
        var _ = thread.scheduleWithFixedDelay(
                () -> List.copyOf(tickers).forEach(Runnable::run),
                tick.toNanos(),
                tick.toNanos(),
                TimeUnit.NANOSECONDS);
    }

    /** Runs tasks in order, from any thread. False if the loop has ended, and the task will never run. */
    boolean offer(Runnable task) {
        try {
            thread.execute(task);
            return true;
        } catch (RejectedExecutionException _) {
            return false;
        }
    }

    /** Starts something of Vert.x so that its sockets and its outcome belong to this loop. */
    <T> CompletableFuture<T> start(Supplier<io.vertx.core.Future<T>> action) {
        CompletableFuture<T> outcome = new CompletableFuture<>();
        context.runOnContext(_ -> Futures.onOutcome(
                Futures.attempt(() -> action.get().toCompletionStage().toCompletableFuture()),
                outcome::complete,
                outcome::completeExceptionally));
        return outcome;
    }

    /** Even with no delay, every socket of the loop has its turn first. */
    Scheduler.Alarm schedule(long delayNanos, Runnable task) {
        ScheduledFuture<?> alarm = thread.schedule(task, delayNanos, TimeUnit.NANOSECONDS);
        return () -> alarm.cancel(false);
    }

    /** For the loop's own thread, as is the cancelling. */
    Scheduler.Alarm everyTick(Runnable ticker) {
        tickers.add(ticker);
        return () -> tickers.remove(ticker);
    }

    void beginStopping() {
        stopping = true;
    }

    boolean isStopping() {
        return stopping;
    }
}
