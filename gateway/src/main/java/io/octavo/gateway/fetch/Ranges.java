package io.octavo.gateway.fetch;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A set of bytes of an object, as ranges that neither overlap nor touch. */
final class Ranges {
    private final NavigableMap<Long, Long> ends = new TreeMap<>();

    /** From {@code from} up to but not including {@code to}. */
    record Range(long from, long to) {}

    void add(Range range) {
        Map.Entry<Long, Long> before = ends.floorEntry(range.from);
        long from = before != null && before.getValue() >= range.from ? before.getKey() : range.from;
        Map<Long, Long> joined = ends.subMap(from, true, range.to, true);
        long to = joined.values().stream().reduce(range.to, Math::max);
        joined.clear();
        ends.put(from, to);
    }

    List<Range> list() {
        return ends.entrySet().stream()
                .map(entry -> new Range(entry.getKey(), entry.getValue()))
                .toList();
    }

    long bytes() {
        return list().stream().mapToLong(range -> range.to - range.from).sum();
    }

    /** The first stretch from an offset on that is not in the set, or null if there is none below the size. */
    @Nullable
    Range gap(long offset, long size) {
        Map.Entry<Long, Long> before = ends.floorEntry(offset);
        long from = before == null ? offset : Math.max(offset, before.getValue());
        return from >= size ? null : new Range(from, Objects.requireNonNullElse(ends.higherKey(from), size));
    }
}
