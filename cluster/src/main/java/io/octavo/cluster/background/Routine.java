package io.octavo.cluster.background;

import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.StorageException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Repeats a bounded step of background work, one at a time: at once while the step says that there is more, and
 * otherwise after a pause or a wake-up. A step finds its work in durable state, so a failure or a restart loses nothing.
 */
public final class Routine {
    private static final Logger LOG = LoggerFactory.getLogger(Routine.class);

    private final String name;
    private final Scheduler scheduler;
    private final Duration pause;
    private final Supplier<CompletableFuture<Boolean>> step;
    private final CompletableFuture<Void> stopped = new CompletableFuture<>();

    private Scheduler.@Nullable Alarm alarm;
    private boolean running;
    private boolean wokenWhileRunning;
    private @Nullable String problem;
    private boolean stopping;

    public Routine(String name, Scheduler scheduler, Duration pause, Supplier<CompletableFuture<Boolean>> step) {
        this.name = name;
        this.scheduler = scheduler;
        this.pause = pause;
        this.step = step;
    }

    /** Starts with a pause. */
    public synchronized void start() {
        if (!running && !stopping && alarm == null) {
            alarm = scheduler.schedule(pause, this::run);
        }
    }

    /** Cuts the pause short, unless the last step failed: a failure is retried only after a full pause. */
    public synchronized void wake() {
        if (running) {
            wokenWhileRunning = true;
        } else if (problem == null) {
            run();
        }
    }

    /** Completes when no step is running and none will. */
    public CompletableFuture<Void> stop() {
        synchronized (this) {
            stopping = true;
            cancelAlarm();
            if (running) {
                return stopped;
            }
        }
        stopped.complete(null);
        return stopped;
    }

    String name() {
        return name;
    }

    /** Why the last step failed, or null if it did not. */
    synchronized @Nullable String problem() {
        return problem;
    }

    CompletableFuture<Void> stopped() {
        return stopped;
    }

    private synchronized void run() {
        if (running || stopping) {
            return;
        }
        cancelAlarm();
        running = true;
        wokenWhileRunning = false;
        scheduler.execute(() -> Futures.onOutcome(
                Futures.attempt(step), more -> finish(more, null), failure -> finish(false, failure)));
    }

    private void finish(boolean more, @Nullable Throwable failure) {
        synchronized (this) {
            running = false;
            if (!stopping) {
                report(failure);
                if (more || (wokenWhileRunning && problem == null)) {
                    run();
                } else {
                    alarm = scheduler.schedule(pause, this::run);
                }
                return;
            }
        }
        stopped.complete(null);
    }

    private void report(@Nullable Throwable failure) {
        boolean failing = problem != null;
        if (failure instanceof StorageException && !failing) {
            LOG.warn("{} is held up, and keeps trying: {}", name, failure.getMessage());
        } else if (failure != null && !failing) {
            LOG.error("{} failed, and keeps trying", name, failure);
        } else if (failure == null && failing) {
            LOG.info("{} works again", name);
        }
        problem = failure == null ? null : Objects.requireNonNullElse(failure.getMessage(), failure.toString());
    }

    private void cancelAlarm() {
        if (alarm != null) {
            alarm.cancel();
            alarm = null;
        }
    }
}
