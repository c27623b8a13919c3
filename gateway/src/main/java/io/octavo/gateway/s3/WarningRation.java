package io.octavo.gateway.s3;

import java.time.Duration;

/** Keeps an outage, in which every request fails, from filling the log: a few warnings at once, then one a second. */
final class WarningRation {
    private static final long INTERVAL_NANOS = Duration.ofSeconds(1).toNanos();
    private static final int BURST = 5;

    private boolean used;
    private long spentUntilNanos;

    synchronized boolean allows(long nowNanos) {
        long owedNanos = used ? Math.max(0, spentUntilNanos - nowNanos) : 0;
        if (owedNanos > (BURST - 1) * INTERVAL_NANOS) {
            return false;
        }
        used = true;
        spentUntilNanos = nowNanos + owedNanos + INTERVAL_NANOS;
        return true;
    }
}
