package io.octavo.gateway.manage;

import io.octavo.gateway.admin.AdminCall;
import io.octavo.gateway.metrics.Traffic;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps the last minutes of this node's S3 traffic, so that a plot has a past when it is opened. */
public final class TrafficCalls {
    public static final AdminCall<AdminCall.Empty, Recent> RECENT =
            new AdminCall<>("traffic/recent", AdminCall.Empty.class, Recent.class);

    /** How often {@link #sample} is to be called. */
    public static final Duration INTERVAL = Duration.ofSeconds(2);

    private static final Duration SPAN = Duration.ofMinutes(5);

    private final Supplier<Traffic> totals;
    private final InstantSource clock;
    private final Deque<Sample> samples = new ArrayDeque<>();
    private Traffic last;
    private long lastMillis;

    /** The samples are in order of time. */
    public record Recent(long spanSeconds, List<Sample> samples) {}

    /**
     * Rates for each second since the sample before. The latencies are null if no request ended.
     *
     * @param time in milliseconds since 1970
     */
    public record Sample(
            long time,
            double requests,
            double failures,
            double receivedBytes,
            double sentBytes,
            @Nullable Double medianMillis,
            @Nullable Double p99Millis) {}

    public TrafficCalls(Supplier<Traffic> totals, InstantSource clock) {
        this.totals = totals;
        this.clock = clock;
        last = totals.get();
        lastMillis = clock.millis();
    }

    public List<AdminCall.Route<?, ?>> routes() {
        return List.of(RECENT.to(_ -> recent()));
    }

    /** Does not block. A clock that has been set back starts the samples afresh. */
    public synchronized void sample() {
        Traffic now = totals.get();
        long millis = clock.millis();
        samples.removeIf(old -> old.time >= millis || old.time < millis - SPAN.toMillis());
        if (millis > lastMillis) {
            Traffic span = now.since(last);
            double seconds = (millis - lastMillis) / 1e3;
            samples.add(new Sample(
                    millis,
                    span.requests() / seconds,
                    span.failures() / seconds,
                    span.receivedBytes() / seconds,
                    span.sentBytes() / seconds,
                    latencyMillis(span, 0.5),
                    latencyMillis(span, 0.99)));
        }
        last = now;
        lastMillis = millis;
    }

    synchronized Recent recent() {
        return new Recent(SPAN.toSeconds(), List.copyOf(samples));
    }

    private static @Nullable Double latencyMillis(Traffic span, double quantile) {
        return span.requests() == 0 ? null : span.latency(quantile).toNanos() / 1e6;
    }
}
