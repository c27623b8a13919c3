package io.octavo.cluster.background;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Background work that is under way or held up.
 *
 * @param total what is done and what is known to be left
 * @param left at the recent pace; null until there is one
 * @param problem why its last step failed; null if it did not
 */
public record Activity(
        String name,
        Progress.Unit unit,
        long done,
        long total,
        @Nullable Duration left,
        @Nullable String problem) {}
