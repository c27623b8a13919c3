package io.octavo.storage.async;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Real time and platform threads. A task never waits for a thread, so a hung disk cannot starve the others; each user
 * bounds its own tasks with a {@link BoundedExecutor}.
 */
public final class SystemScheduler implements Scheduler, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SystemScheduler.class);

    private final ExecutorService workers = Executors.newCachedThreadPool(Thread.ofPlatform()
            .daemon()
            .name("octavo-worker-", 1)
            .uncaughtExceptionHandler((_, failure) -> LOG.error("A task failed", failure))
            .factory());
    private final ScheduledThreadPoolExecutor alarms = new ScheduledThreadPoolExecutor(
            1, Thread.ofPlatform().daemon().name("octavo-alarms").factory());

    public SystemScheduler() {
        alarms.setRemoveOnCancelPolicy(true);
    }

    @Override
    public void execute(Runnable task) {
        workers.execute(task);
    }

    @Override
    public Instant instant() {
        return Instant.now();
    }

    @Override
    public long nanoTime() {
        return System.nanoTime();
    }

    @Override
    public Alarm schedule(Duration delay, Runnable task) {
        ScheduledFuture<?> alarm = alarms.schedule(() -> execute(task), delay.toNanos(), TimeUnit.NANOSECONDS);
        return () -> alarm.cancel(false);
    }

    @Override
    @SuppressWarnings("ThreadPriorityCheck")
    public void giveWay() {
        Thread.yield();
    }

    /** Drops the alarms. Running tasks are not interrupted: an interrupt would close the file that they are using. */
    @Override
    public void close() {
        alarms.shutdownNow();
        workers.shutdown();
    }
}
