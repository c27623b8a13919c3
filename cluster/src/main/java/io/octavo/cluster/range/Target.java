package io.octavo.cluster.range;

import io.octavo.cluster.map.TabletEntry;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Rows;

/** Where a request is to go. */
public sealed interface Target {

    /** One tablet, whatever its range. */
    record Named(TabletId tablet) implements Target {
        public static final Named SYSTEM = new Named(TabletEntry.SYSTEM);
    }

    /** The tablet whose range contains one of the {@link Points}. */
    record Point(Bytes point) implements Target {}

    /** Throws a {@link MisroutedException} unless the tablet of these rows answers for the target. */
    default void requireIn(Rows rows) {
        if (this instanceof Point(Bytes point)) {
            KeyRange.of(rows).require(point);
        }
    }
}
