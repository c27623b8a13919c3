package io.octavo.cluster.map;

import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.label.DiskId;

/** A process that serves disks. Ids are never reused. */
public record NodeId(int value) implements Comparable<NodeId> {
    /** The node that made the store. */
    public static final NodeId FIRST = new NodeId(1);

    public static NodeId of(DiskId disk) {
        return new NodeId(disk.node());
    }

    public static NodeId decode(Decoder in) {
        return new NodeId(in.count());
    }

    public void encode(Encoder out) {
        out.varint(value);
    }

    @Override
    public int compareTo(NodeId other) {
        return Integer.compare(value, other.value);
    }

    @Override
    public String toString() {
        return Integer.toString(value);
    }
}
