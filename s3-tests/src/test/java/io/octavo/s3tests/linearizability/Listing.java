package io.octavo.s3tests.linearizability;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;

/**
 * One page of a listing. It speaks for every key after {@code startAfter}: up to its last entry if it is truncated, and
 * otherwise to the end of the bucket. Keys are ASCII, so that Java's order is S3's.
 */
record Listing(String startAfter, List<Entry> entries, boolean truncated) {
    record Entry(String key, long value) {}

    boolean isInOrder() {
        String previous = startAfter;
        for (Entry entry : entries) {
            if (entry.key().compareTo(previous) <= 0) {
                return false;
            }
            previous = entry.key();
        }
        return true;
    }

    /** What it says of its entries, and of those of the given keys that it passes over. */
    Map<String, Long> reads(NavigableSet<String> keys) {
        String last = entries.isEmpty() ? startAfter : entries.getLast().key();
        Map<String, Long> reads = new HashMap<>();
        (truncated ? keys.subSet(startAfter, false, last, true) : keys.tailSet(startAfter, false))
                .forEach(key -> reads.put(key, Effect.ABSENT));
        entries.forEach(entry -> reads.put(entry.key(), entry.value()));
        return reads;
    }
}
