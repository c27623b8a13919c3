package io.octavo.cluster.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A page of a bucket.
 *
 * @param nextAfter if more follows, the greatest key or common prefix on this page
 */
public record Listing<T>(
        List<T> entries,
        List<String> commonPrefixes,
        @Nullable String nextAfter) {}
