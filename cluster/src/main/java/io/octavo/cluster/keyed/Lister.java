package io.octavo.cluster.keyed;

import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.tablet.RowFormat;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.table.Cursor;
import io.octavo.storage.table.Rows;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Reads one tablet's part of a page of a keyed table, from a point on. A common prefix costs one seek, however many keys
 * and tablets lie under it. With a limit of 0, it only tells whether there is anything.
 */
record Lister<T>(KeyedTable table, Bytes point, ListQuery query, BiFunction<String, Decoder, T> decode) {
    /** The row key after all the rows of the query's marker. */
    Bytes afterMarker() {
        return table.after(new ObjectName(Points.bucketOf(point), query.after()));
    }

    Stretch<T> list(Rows rows, KeyRange range, Bytes start) {
        BucketId bucket = Points.bucketOf(point);
        Bytes prefix = table.prefix(bucket, query.prefix());
        Bytes from = Collections.max(List.of(prefix, start, table.at(point)));
        Bytes to = Collections.min(List.of(prefix.prefixEnd(), table.at(range.end())));
        List<T> entries = new ArrayList<>();
        List<String> commonPrefixes = new ArrayList<>();
        String last = null;
        Bytes covered = to;

        try (Cursor cursor = rows.scan(Collections.min(List.of(from, to)), to)) {
            while (cursor.valid()) {
                String key = table.objectKey(cursor.key());
                String commonPrefix = commonPrefix(key);
                // The marker is, or lies under, a common prefix that an earlier page has given.
                boolean given = commonPrefix != null && query.after().startsWith(commonPrefix);
                if (!given && entries.size() + commonPrefixes.size() == query.limit()) {
                    return new Stretch<>(entries, commonPrefixes, last, true, null);
                }
                if (commonPrefix == null) {
                    entries.add(decode.apply(key, RowFormat.readValue(cursor.value())));
                    last = key;
                    cursor.next();
                    continue;
                }
                if (!given) {
                    commonPrefixes.add(commonPrefix);
                    last = commonPrefix;
                }
                Bytes beyond = table.prefix(bucket, commonPrefix).prefixEnd();
                if (beyond.compareTo(to) >= 0) {
                    covered = beyond;
                    break;
                }
                cursor.seek(beyond);
            }
        }
        Bytes next = covered.compareTo(prefix.prefixEnd()) < 0 ? KeyedRows.pointOf(covered) : null;
        return new Stretch<>(entries, commonPrefixes, last, false, next);
    }

    private @Nullable String commonPrefix(String key) {
        int found = query.delimiter().isEmpty()
                ? -1
                : key.indexOf(query.delimiter(), query.prefix().length());
        return found < 0 ? null : key.substring(0, found + query.delimiter().length());
    }
}
