package io.octavo.cluster.keyed;

import io.octavo.storage.bytes.Bytes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One tablet's part of a listing.
 *
 * @param last the greatest key or common prefix in it, if it has any
 * @param truncated whether this tablet has more than the limit let in
 * @param next if not, the point at which another tablet may have more
 */
public record Stretch<T>(
        List<T> entries,
        List<String> commonPrefixes,
        @Nullable String last,
        boolean truncated,
        @Nullable Bytes next) {}
