package io.octavo.gateway.metrics;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The S3 requests of some span of time, for plots.
 *
 * @param failures those that ended with a status of 500 or more
 * @param within for each of {@link #LATENCY_BOUNDS}, how many took no longer
 */
public record Traffic(long requests, long failures, long receivedBytes, long sentBytes, List<Long> within) {
    public static final List<Duration> LATENCY_BOUNDS = LongStream.of(
                    250,
                    500,
                    1_000,
                    2_500,
                    5_000,
                    10_000,
                    25_000,
                    50_000,
                    100_000,
                    250_000,
                    500_000,
                    1_000_000,
                    2_500_000,
                    10_000_000,
                    60_000_000)
            .mapToObj(micros -> Duration.of(micros, ChronoUnit.MICROS))
            .toList();

    public Traffic plus(Traffic other) {
        return new Traffic(
                requests + other.requests,
                failures + other.failures,
                receivedBytes + other.receivedBytes,
                sentBytes + other.sentBytes,
                IntStream.range(0, within.size())
                        .mapToObj(index -> within.get(index) + other.within.get(index))
                        .toList());
    }

    public Traffic since(Traffic earlier) {
        return new Traffic(
                requests - earlier.requests,
                failures - earlier.failures,
                receivedBytes - earlier.receivedBytes,
                sentBytes - earlier.sentBytes,
                IntStream.range(0, within.size())
                        .mapToObj(index -> within.get(index) - earlier.within.get(index))
                        .toList());
    }

    /** The time within which this share of the requests ended, interpolated as Prometheus does. Zero without any. */
    public Duration latency(double quantile) {
        if (requests == 0) {
            return Duration.ZERO;
        }
        double rank = quantile * requests;
        for (int index = 0; index < within.size(); index++) {
            long below = index == 0 ? 0 : within.get(index - 1);
            if (within.get(index) >= rank && within.get(index) > below) {
                long from = index == 0 ? 0 : LATENCY_BOUNDS.get(index - 1).toNanos();
                double share = (rank - below) / (within.get(index) - below);
                return Duration.ofNanos(
                        from + Math.round(share * (LATENCY_BOUNDS.get(index).toNanos() - from)));
            }
        }
        return LATENCY_BOUNDS.getLast();
    }
}
