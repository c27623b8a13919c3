package io.octavo.gateway.manage;

import io.octavo.gateway.admin.AdminCall;
import io.octavo.gateway.admin.Colleagues;
import io.octavo.gateway.metrics.Traffic;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Keeps the last minutes of this node's S3 traffic, so that a plot has a past when it is opened, and adds that of the others. */
public final class TrafficCalls {
    public static final AdminCall<Since, Recent> RECENT = new AdminCall<>("traffic/recent", Since.class, Recent.class);

    /** How often {@link #sample} is to be called. */
    public static final Duration INTERVAL = Duration.ofSeconds(2);

    private static final Duration SPAN = Duration.ofMinutes(5);

    /** How much older than a sample of this node another's may be, and still count for the same moment. */
    private static final long LAG_MILLIS_MAX = 2 * INTERVAL.toMillis();

    private final Supplier<Traffic> totals;
    private final InstantSource clock;
    private final Colleagues.Errand<Lately, Past> pastOfANode;
    private final Deque<Turn> turns = new ArrayDeque<>();
    private Traffic last;
    private long lastMillis;

    /** Asks only for the samples after a time. */
    public record Since(long after) {}

    /**
     * The samples are in order of time.
     *
     * @param nodes how many have answered
     */
    public record Recent(long spanSeconds, int nodes, List<Sample> samples) {}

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

    /** What one node served in so many milliseconds, up to a time on its own clock. */
    record Turn(long time, long millis, Traffic traffic) {}

    record Lately(long millis) {}

    /** With the node's clock, which need not agree with the asker's. */
    record Past(long now, List<Turn> turns) {}

    public TrafficCalls(Supplier<Traffic> totals, InstantSource clock, Colleagues colleagues) {
        this.totals = totals;
        this.clock = clock;
        last = totals.get();
        lastMillis = clock.millis();
        pastOfANode = colleagues.share("traffic/past", Lately.class, Past.class, INTERVAL, this::past);
    }

    public List<AdminCall.Route<?, ?>> routes() {
        return List.of(RECENT.to(since -> recent(since.after)));
    }

    /** Does not block. A clock that has been set back starts the samples afresh. */
    public synchronized void sample() {
        Traffic now = totals.get();
        long millis = clock.millis();
        turns.removeIf(old -> old.time >= millis || old.time < millis - SPAN.toMillis());
        if (millis > lastMillis) {
            turns.add(new Turn(millis, millis - lastMillis, now.since(last)));
        }
        last = now;
        lastMillis = millis;
    }

    Recent recent(long after) {
        Lately wanted = new Lately(clock.millis() - Math.max(0, after) + LAG_MILLIS_MAX);
        Past own = past(wanted);
        List<Past> others = pastOfANode.elsewhere(wanted);
        return new Recent(
                SPAN.toSeconds(),
                others.size() + 1,
                own.turns.stream()
                        .filter(turn -> turn.time > after)
                        .map(turn -> sum(turn, own.now - turn.time, others))
                        .toList());
    }

    private synchronized Past past(Lately lately) {
        long now = clock.millis();
        return new Past(
                now,
                turns.stream().filter(turn -> now - turn.time <= lately.millis).toList());
    }

    /** Each other node adds the last turn that it had ended by then, so a sample does not change later. */
    private static Sample sum(Turn own, long ageMillis, List<Past> others) {
        List<Turn> all = new ArrayList<>(List.of(own));
        for (Past other : others) {
            long then = other.now - ageMillis;
            other.turns.reversed().stream()
                    .filter(turn -> turn.time <= then && turn.time > then - LAG_MILLIS_MAX)
                    .findFirst()
                    .ifPresent(all::add);
        }
        Traffic together = all.stream().map(Turn::traffic).reduce(Traffic::plus).orElseThrow();
        return new Sample(
                own.time,
                rate(all, Traffic::requests),
                rate(all, Traffic::failures),
                rate(all, Traffic::receivedBytes),
                rate(all, Traffic::sentBytes),
                latencyMillis(together, 0.5),
                latencyMillis(together, 0.99));
    }

    private static double rate(List<Turn> turns, ToLongFunction<Traffic> amount) {
        return turns.stream()
                .mapToDouble(turn -> amount.applyAsLong(turn.traffic) * 1e3 / turn.millis)
                .sum();
    }

    private static @Nullable Double latencyMillis(Traffic span, double quantile) {
        return span.requests() == 0 ? null : span.latency(quantile).toNanos() / 1e6;
    }
}
