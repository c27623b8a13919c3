package io.octavo.cluster.split;

import io.octavo.cluster.range.Target;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.bytes.Bytes;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Counts the requests of clients to a tablet, and keeps the points of the latest. For any thread. */
public final class Load {
    private static final int SAMPLE_POINTS = 128;
    private static final long WINDOW_NANOS = Duration.ofSeconds(1).toNanos();

    private final Scheduler scheduler;
    private final AtomicLong requests = new AtomicLong();
    private final AtomicReferenceArray<@Nullable Bytes> points = new AtomicReferenceArray<>(SAMPLE_POINTS);
    private Window last;

    /** A stretch of at least a second. */
    public record Window(long endNanos, long requestsASecond, List<Bytes> sample) {}

    public Load(Scheduler scheduler) {
        this.scheduler = scheduler;
        last = new Window(scheduler.nanoTime(), 0, List.of());
    }

    public void note(Target target) {
        long number = requests.getAndIncrement();
        if (target instanceof Target.Point(Bytes point)) {
            points.set((int) (number % SAMPLE_POINTS), point);
        }
    }

    public synchronized Window lastWindow() {
        long now = scheduler.nanoTime();
        long elapsedNanos = now - last.endNanos;
        if (elapsedNanos >= WINDOW_NANOS) {
            List<Bytes> sample = IntStream.range(0, SAMPLE_POINTS)
                    .boxed()
                    .flatMap(index -> Stream.ofNullable(points.getAndSet(index, null)))
                    .toList();
            last = new Window(now, Math.round(requests.getAndSet(0) * 1e9 / elapsedNanos), sample);
        }
        return last;
    }
}
