package io.octavo.cluster.keyed;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.tablet.RowFormat;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.table.Cursor;
import io.octavo.storage.table.Rows;
import org.jspecify.annotations.Nullable;

/** The history table as it would be if the current objects were in it too: all versions, by key and then newest first. */
record AllVersions(Rows tables) implements Rows {
    @Override
    public @Nullable Bytes get(Bytes key) {
        try (Cursor row = scan(key, key.successor())) {
            return row.valid() ? row.value() : null;
        }
    }

    @Override
    public Cursor scan(Bytes from, Bytes to) {
        Cursor objects = tables.scan(ObjectRows.OBJECTS.startOfKeyIn(from), ObjectRows.OBJECTS.samePlaceAs(to));
        try {
            return new Merged(objects, tables.scan(from, to), from, to);
        } catch (RuntimeException failure) {
            objects.close();
            throw failure;
        }
    }

    private static final class Merged implements Cursor {
        private final Cursor objects;
        private final Cursor history;
        private final Bytes to;
        /** Where the next current object would be in the history. */
        private @Nullable Bytes objectKey;

        Merged(Cursor objects, Cursor history, Bytes from, Bytes to) {
            this.objects = objects;
            this.history = history;
            this.to = to;
            settle(from);
        }

        @Override
        public boolean valid() {
            return objectKey != null || history.valid();
        }

        @Override
        public Bytes key() {
            return onObject() ? requireNonNull(objectKey) : history.key();
        }

        @Override
        public Bytes value() {
            return onObject() ? objects.value() : history.value();
        }

        @Override
        public void next() {
            if (onObject()) {
                objects.next();
                settle(Bytes.EMPTY);
            } else {
                history.next();
            }
        }

        @Override
        public void seek(Bytes key) {
            history.seek(key);
            objects.seek(ObjectRows.OBJECTS.startOfKeyIn(key));
            settle(key);
        }

        @Override
        public void close() {
            objects.close();
            history.close();
        }

        private boolean onObject() {
            return objectKey != null && (!history.valid() || objectKey.compareTo(history.key()) < 0);
        }

        private void settle(Bytes from) {
            for (; objects.valid(); objects.next()) {
                long stamp = ObjectRows.Row.decodeStamp(RowFormat.readValue(objects.value()));
                Bytes key = new Encoder()
                        .raw(ObjectRows.HISTORY.samePlaceAs(objects.key()))
                        .u64(~stamp)
                        .finish();
                if (key.compareTo(from) >= 0) {
                    objectKey = key.compareTo(to) < 0 ? key : null;
                    return;
                }
            }
            objectKey = null;
        }
    }
}
