package io.octavo.storage.segment;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.vdisk.Marks;
import org.jspecify.annotations.Nullable;

/** One fact in a segment. VDisks are named by their serial numbers. */
public sealed interface Packet {
    /** Opens a segment, and tells whoever salvages it which store and disk it belongs to. */
    record Label(SegmentStream stream, Bytes owner) implements Packet {}

    /** Follows the label, once for each VDisk, and tells whoever salvages the segment what a serial number stood for. */
    record Member(Bytes slot) implements Packet {}

    /** A copy of a part. Naming the copy that it replaces deletes that one in the same atomic step. */
    record Part(PartKey key, Bytes data, @Nullable Place replaces) implements Packet {}

    /** The copy at a place is dead. This matters only for as long as that place's segment exists. */
    record Deletion(Place target) implements Packet {}

    record Fence(int vdisk, Marks.Fence fence) implements Packet {}

    record Barrier(int vdisk, Marks.Barrier barrier) implements Packet {}
}
