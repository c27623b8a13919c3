package io.octavo.storage.label;

import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;

/** A disk of a store. It keeps its id when it is replaced; the incarnation in its label tells the two apart. */
public record DiskId(int node, int number) implements Comparable<DiskId> {
    public static DiskId decode(Decoder in) {
        return new DiskId(in.u32(), in.u32());
    }

    public void encode(Encoder out) {
        out.u32(node).u32(number);
    }

    @Override
    public int compareTo(DiskId other) {
        return node != other.node ? Integer.compare(node, other.node) : Integer.compare(number, other.number);
    }

    @Override
    public String toString() {
        return node + ":" + number;
    }
}
