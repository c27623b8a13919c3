package io.octavo.cluster.span;

import io.octavo.cluster.tablet.Serial;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A content that has been opened for reading.
 *
 * @param slices the whole content, unless it is a sequence, which is resolved a range at a time
 * @param hold what keeps its blobs alive until it is released; null if it needs none
 */
public record Opened(
        List<Slice> slices,
        Span.@Nullable Sequence sequence,
        @Nullable Serial hold) {}
