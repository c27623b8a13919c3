package io.octavo.gateway.bench;

import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;

/** Any number of durations in a fixed space, each to within a percent. For any thread. */
final class Latencies {
    private static final double LOG_STEP = Math.log(1.01);

    private final AtomicLongArray counts = new AtomicLongArray(indexOf(Long.MAX_VALUE) + 1);

    void add(long nanos) {
        counts.incrementAndGet(indexOf(nanos));
    }

    long count() {
        return IntStream.range(0, counts.length()).mapToLong(counts::get).sum();
    }

    /** The least time that this share of the durations does not exceed. Zero without any. */
    double millis(double quantile) {
        long left = (long) Math.ceil(quantile * count());
        int index = 0;
        while (left > 0) {
            left -= counts.get(index++);
        }
        return index == 0 ? 0 : Math.exp((index - 0.5) * LOG_STEP) / 1e6;
    }

    private static int indexOf(long nanos) {
        return (int) (Math.log((double) Math.max(1, nanos)) / LOG_STEP);
    }
}
