package io.octavo.cluster.group;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Which members of a group have lately failed or lagged at one kind of request. Nobody waits for a suspect, but it
 * still gets a bounded number of requests as trials, and one timely answer clears it.
 */
final class Reputation {
    private static final int TRIALS_IN_FLIGHT_MAX = 32;

    /** Trials may never be answered, so this often one is let through whatever is in flight. */
    private static final long TRIAL_INTERVAL_NANOS = Duration.ofSeconds(2).toNanos();

    /** A trial that carries more than this goes alone. */
    private static final int SMALL_TRIAL_BYTES = 32 << 10;

    private final AtomicInteger suspects = new AtomicInteger();
    private final AtomicLong typicalNanos = new AtomicLong();
    private final int[] trialsInFlight;
    private final long[] lastTrialNanos;

    Reputation(int members) {
        trialsInFlight = new int[members];
        lastTrialNanos = new long[members];
    }

    boolean isSuspect(int member) {
        return (suspects.get() & (1 << member)) != 0;
    }

    void suspect(int member) {
        suspects.updateAndGet(bits -> bits | (1 << member));
    }

    void clear(int member) {
        if (isSuspect(member)) {
            suspects.updateAndGet(bits -> bits & ~(1 << member));
            synchronized (this) {
                trialsInFlight[member] = 0;
            }
        }
    }

    /** Whether a suspect may be sent a request that nothing depends on. */
    synchronized boolean admitsTrial(int member, int bytes, long nowNanos) {
        if (trialsInFlight[member] >= (bytes <= SMALL_TRIAL_BYTES ? TRIALS_IN_FLIGHT_MAX : 1)
                && nowNanos - lastTrialNanos[member] < TRIAL_INTERVAL_NANOS) {
            return false;
        }
        trialsInFlight[member]++;
        lastTrialNanos[member] = nowNanos;
        return true;
    }

    /** Notes an answer, timely or not, which makes room for another trial. */
    void answered(int member) {
        if (isSuspect(member)) {
            synchronized (this) {
                trialsInFlight[member] = Math.max(0, trialsInFlight[member] - 1);
            }
        }
    }

    /** Feeds the moving average of whole operations. A sample that is lost to a race does no harm. */
    void took(long nanos) {
        long typical = typicalNanos.get();
        typicalNanos.lazySet(typical + (nanos - typical) / 8);
    }

    long typicalNanos() {
        return typicalNanos.get();
    }
}
