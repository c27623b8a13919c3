package io.octavo.cluster.request;

import io.octavo.cluster.content.RowFormat;
import io.octavo.cluster.model.BucketId;
import io.octavo.cluster.model.ListQuery;
import io.octavo.cluster.model.Listing;
import io.octavo.cluster.model.ObjectName;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.table.Cursor;
import io.octavo.storage.table.Rows;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Reads one page of a keyed table. A common prefix costs one seek, however many keys lie under it. */
record Lister<T>(KeyedTable table, BucketId bucket, ListQuery query, BiFunction<String, Decoder, T> decode) {
    /** Starts after all the rows of the query's marker. */
    Listing<T> list(Rows rows) {
        return listFrom(rows, table.after(new ObjectName(bucket, query.after())));
    }

    Listing<T> listFrom(Rows rows, Bytes start) {
        Bytes prefix = table.prefix(bucket, query.prefix());
        Bytes from = Collections.max(List.of(prefix, start));
        List<T> entries = new ArrayList<>();
        List<String> commonPrefixes = new ArrayList<>();
        if (query.limit() == 0 || from.compareTo(prefix.prefixEnd()) >= 0) {
            return new Listing<>(entries, commonPrefixes, null);
        }
        String last = query.after();
        try (Cursor cursor = rows.scan(from, prefix.prefixEnd())) {
            while (cursor.valid()) {
                String key = table.objectKey(cursor.key());
                String commonPrefix = commonPrefix(key);
                // The marker is, or lies under, a common prefix that an earlier page has given.
                boolean given = commonPrefix != null && query.after().startsWith(commonPrefix);
                if (!given && entries.size() + commonPrefixes.size() == query.limit()) {
                    return new Listing<>(entries, commonPrefixes, last);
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
                cursor.seek(table.prefix(bucket, commonPrefix).prefixEnd());
            }
        }
        return new Listing<>(entries, commonPrefixes, null);
    }

    private @Nullable String commonPrefix(String key) {
        int found = query.delimiter().isEmpty()
                ? -1
                : key.indexOf(query.delimiter(), query.prefix().length());
        return found < 0 ? null : key.substring(0, found + query.delimiter().length());
    }
}
