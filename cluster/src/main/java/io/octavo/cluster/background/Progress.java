package io.octavo.cluster.background;

import io.octavo.storage.async.Scheduler;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How far one kind of background work has come since it was last idle. Its pace includes the pauses that it takes. */
public final class Progress {
    private static final long WINDOW_NANOS = Duration.ofSeconds(15).toNanos();

    /** The pace of the first moment says nothing: a few small blobs would make seconds of work look like an hour. */
    private static final long WATCHED_NANOS_MIN = Duration.ofSeconds(3).toNanos();

    /** What the work is counted in. */
    public enum Unit {
        BYTES,
        ITEMS
    }

    private record Sample(long nanos, long done) {}

    private final Scheduler scheduler;
    private final Unit unit;
    private boolean busy;
    private long done;
    private long remaining;
    private long doneEver;

    // The pace is measured from the older sample, which is between one and two windows old.
    private Sample older = new Sample(0, 0);
    private Sample newer = older;

    public Progress(Scheduler scheduler, Unit unit) {
        this.scheduler = scheduler;
        this.unit = unit;
    }

    /** Says how much is left. With nothing left, the work is idle. */
    public synchronized void expect(long amount) {
        if (!busy) {
            done = 0;
            older = new Sample(scheduler.nanoTime(), 0);
            newer = older;
        }
        busy = amount > 0;
        remaining = amount;
    }

    public synchronized void advance(long amount) {
        done += amount;
        doneEver += amount;
        remaining = Math.max(0, remaining - amount);
        long now = scheduler.nanoTime();
        if (now - newer.nanos >= WINDOW_NANOS) {
            older = newer;
            newer = new Sample(now, done);
        }
    }

    public synchronized long remaining() {
        return remaining;
    }

    synchronized Tally tally(String kind, boolean heldUp) {
        return new Tally(kind, unit, doneEver, remaining, heldUp ? 1 : 0);
    }

    synchronized Optional<Activity> describe(String name, @Nullable String problem) {
        if (!busy) {
            return Optional.ofNullable(problem).map(_ -> new Activity(name, unit, 0, 0, null, problem));
        }
        long watchedNanos = scheduler.nanoTime() - older.nanos;
        Duration left = done == older.done || problem != null || watchedNanos < WATCHED_NANOS_MIN
                ? null
                : Duration.ofNanos((long) ((double) watchedNanos * remaining / (done - older.done)));
        return Optional.of(new Activity(name, unit, done, done + remaining, left, problem));
    }
}
