package io.octavo.cluster.split;

import io.octavo.cluster.range.KeyRange;
import io.octavo.storage.bytes.Bytes;
import java.util.List;
import java.util.Optional;

/**
 * Finds the point at which a split would share out a lasting load. The middle of one window has to divide the next as
 * well: one hot key, or keys that only ever rise, would leave all the load on one side of every split.
 */
final class Heat {
    private static final int HOT_WINDOWS_MIN = 3;

    private final long requestsASecondMax;
    private long lastWindowNanos;
    private int hotWindows;
    private Optional<Bytes> candidate = Optional.empty();

    Heat(long requestsASecondMax) {
        this.requestsASecondMax = requestsASecondMax;
    }

    Optional<Bytes> look(Load.Window window, KeyRange range) {
        if (window.endNanos() == lastWindowNanos) {
            return Optional.empty();
        }
        lastWindowNanos = window.endNanos();
        hotWindows = window.requestsASecond() > requestsASecondMax ? Math.min(HOT_WINDOWS_MIN, hotWindows + 1) : 0;
        if (hotWindows == 0) {
            return Optional.empty();
        }
        List<Bytes> sample = window.sample().stream().filter(range::contains).toList();
        Optional<Bytes> proven = candidate.filter(point -> hotWindows == HOT_WINDOWS_MIN && divides(point, sample));
        candidate = Median.of(sample);
        return proven;
    }

    /** Retries during a split look like load, and the range has changed since. */
    void forget() {
        hotWindows = 0;
    }

    private static boolean divides(Bytes point, List<Bytes> sample) {
        long below = sample.stream().filter(other -> other.compareTo(point) < 0).count();
        return 4 * Math.min(below, sample.size() - below) >= Math.max(1, sample.size());
    }
}
