package io.octavo.cluster.tablet;

import static java.util.Objects.requireNonNull;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.Cursor;
import io.octavo.storage.table.Mutation;
import io.octavo.storage.table.Rows;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Rows as they will be once some mutations have been applied. */
record Overlay(NavigableMap<Bytes, Mutation> mutations, Rows below) implements Rows {
    @Override
    public @Nullable Bytes get(Bytes key) {
        Mutation mutation = mutations.get(key);
        return mutation == null ? below.get(key) : mutation.value();
    }

    @Override
    public Cursor scan(Bytes from, Bytes to) {
        return new Merged(new TreeMap<>(mutations.subMap(from, to)), below.scan(from, to));
    }

    private static final class Merged implements Cursor {
        private final NavigableMap<Bytes, Mutation> mutations;
        private final Cursor below;
        /** The next mutation at or after the cursor. */
        private Map.@Nullable Entry<Bytes, Mutation> upcoming;

        private boolean onMutation;

        Merged(NavigableMap<Bytes, Mutation> mutations, Cursor below) {
            this.mutations = mutations;
            this.below = below;
            upcoming = mutations.firstEntry();
            settle();
        }

        @Override
        public boolean valid() {
            return onMutation || below.valid();
        }

        @Override
        public Bytes key() {
            return onMutation ? requireNonNull(upcoming).getKey() : below.key();
        }

        @Override
        public Bytes value() {
            return onMutation
                    ? requireNonNull(requireNonNull(upcoming).getValue().value())
                    : below.value();
        }

        @Override
        public void next() {
            if (onMutation) {
                upcoming = mutations.higherEntry(key());
            } else {
                below.next();
            }
            settle();
        }

        @Override
        public void seek(Bytes key) {
            upcoming = mutations.ceilingEntry(key);
            below.seek(key);
            settle();
        }

        @Override
        public void close() {
            below.close();
        }

        /** Steps over the rows that mutations replace or remove. */
        private void settle() {
            onMutation = false;
            while (upcoming != null) {
                int order = below.valid() ? upcoming.getKey().compareTo(below.key()) : -1;
                if (order > 0) {
                    return;
                }
                if (order == 0) {
                    below.next();
                }
                if (upcoming.getValue().value() != null) {
                    onMutation = true;
                    return;
                }
                upcoming = mutations.higherEntry(upcoming.getKey());
            }
        }
    }
}
