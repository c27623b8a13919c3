package io.octavo.cluster.span;

import io.octavo.cluster.group.BlobRef;
import io.octavo.storage.bytes.Bytes;
import java.util.Objects;

/** A stretch of an object, resolved to where it can be read now. */
public sealed interface Slice {
    int length();

    Slice narrow(int from, int count);

    /** Bytes from the fresh layer. */
    record InMemory(Bytes bytes) implements Slice {
        @Override
        public int length() {
            return bytes.length();
        }

        @Override
        public InMemory narrow(int from, int count) {
            return new InMemory(bytes.slice(from, count));
        }
    }

    /** A range of a blob. That of a {@link io.octavo.cluster.ledger.Sectors sector} has to be unfolded before it can be read. */
    record Stored(BlobRef blob, int offset, int length) implements Slice {
        @Override
        public Stored narrow(int from, int count) {
            Objects.checkFromIndexSize(from, count, length);
            return new Stored(blob, offset + from, count);
        }
    }
}
