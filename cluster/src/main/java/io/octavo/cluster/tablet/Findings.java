package io.octavo.cluster.tablet;

import java.lang.ref.SoftReference;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What look-ups have found since a table last changed. Nothing is recalled from the moment that a change begins, so a
 * recalled answer is the one that the table would give.
 */
final class Findings {
    private static final int KEPT_MAX = 4096;

    /**
     * Replaced whole, so that an answer which was read before a change lands where nobody looks after it. Answers are held
     * softly, since the settings of a bucket can be large.
     */
    private volatile @Nullable Map<Object, SoftReference<Object>> kept = new ConcurrentHashMap<>();

    /** For the one thread that writes the table. */
    void forgetAround(Runnable change) {
        kept = null;
        change.run();
        kept = new ConcurrentHashMap<>();
    }

    /** The cast is safe because what is kept is the answer to an equal question. */
    @SuppressWarnings("unchecked")
    <T> Optional<T> recall(Object question, Supplier<Optional<T>> lookUp) {
        Map<Object, SoftReference<Object>> known = kept;
        SoftReference<Object> reference = known == null ? null : known.get(question);
        Object recalled = reference == null ? null : reference.get();
        if (recalled != null) {
            return Optional.of((T) recalled);
        }
        Optional<T> found = lookUp.get();
        if (known != null && found.isPresent()) {
            if (known.size() >= KEPT_MAX) {
                known.clear();
            }
            known.put(question, new SoftReference<>(found.get()));
        }
        return found;
    }
}
