package io.octavo.s3tests.linearizability;

import java.util.Locale;

/**
 * One request, as it concerns one key. Times are on one monotonic clock.
 *
 * @param origin which request it was and where it went, for the reader of a counter-example
 * @param endNanos {@link #NEVER} after a failure or a timeout: the operation may take effect at any later time, or not
 */
record Operation(String origin, Effect effect, long beginNanos, long endNanos) {
    static final long NEVER = Long.MAX_VALUE;

    boolean isAnswered() {
        return endNanos != NEVER;
    }

    Operation with(Effect other) {
        return new Operation(origin, other, beginNanos, endNanos);
    }

    @Override
    public String toString() {
        String end = isAnswered() ? seconds(endNanos) : "no answer";
        return "%11s to %11s  %s %s".formatted(seconds(beginNanos), end, origin, effect);
    }

    private static String seconds(long nanos) {
        return String.format(Locale.ROOT, "%.6f", nanos / 1e9);
    }
}
