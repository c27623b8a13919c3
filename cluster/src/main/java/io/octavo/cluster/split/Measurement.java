package io.octavo.cluster.split;

import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.request.KeyedRows;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads through a tablet's table, outside its sequencer, for the size of what a split would divide and for its middle. */
final class Measurement {
    private static final int SAMPLES_A_LIMIT = 256;

    private final Scan objects;
    private final Scan contents;
    private final long bytesASample;
    private final List<Bytes> sample = new ArrayList<>();
    private long bytes;

    Measurement(KeyRange range, long limitBytes) {
        objects = new Scan(KeyedRows.TABLES.stream().map(table -> Scan.rowsOf(table, range)));
        contents = new Scan(ContentTablet.BULKY_TABLES.stream().map(table -> Scan.rowsOf(table, KeyRange.ALL)));
        bytesASample = Math.max(1, limitBytes / SAMPLES_A_LIMIT);
    }

    /** Returns whether more follows. */
    boolean step(Rows rows) {
        return objects.step(rows, (key, value) -> {
                    bytes += key.length() + value.length();
                    while (sample.size() < bytes / bytesASample) {
                        sample.add(KeyedRows.pointOf(key));
                    }
                })
                || contents.step(rows, (key, value) -> bytes += key.length() + value.length());
    }

    long bytes() {
        return bytes;
    }

    Optional<Bytes> middle() {
        return Median.of(sample);
    }
}
