package io.octavo.cluster.content;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds what has not been renewed for long. It counts looks rather than time, so a pause of this process lapses nothing. */
final class Silences<T> {
    static final Duration LOOK_INTERVAL = Duration.ofSeconds(5);

    private static final int LOOKS_TO_LAPSE = 12;

    private Map<T, Integer> looks = new HashMap<>();

    synchronized void renew(Collection<T> subjects) {
        subjects.forEach(looks::remove);
    }

    /** Given all that are open, returns those that are to lapse. */
    synchronized List<T> look(List<T> open) {
        Map<T, Integer> earlier = looks;
        looks = new HashMap<>();
        open.forEach(subject -> looks.put(subject, earlier.getOrDefault(subject, 0) + 1));
        return open.stream()
                .filter(subject -> looks.getOrDefault(subject, 0) > LOOKS_TO_LAPSE)
                .toList();
    }
}
