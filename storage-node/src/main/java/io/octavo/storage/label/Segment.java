package io.octavo.storage.label;

import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.segment.Block;
import io.octavo.storage.segment.SegmentStream;

/**
 * A segment that a disk should have.
 *
 * @param blocks how many are synced; an open segment may have grown since the roster was saved
 */
public record Segment(int id, SegmentStream stream, int blocks, boolean open) {
    static Segment decode(Decoder in) {
        return new Segment(in.count(), SegmentStream.decode(in), in.count(), in.flag());
    }

    void encode(Encoder out) {
        stream.encode(out.varint(id));
        out.varint(blocks).flag(open);
    }

    public long bytes() {
        return (long) blocks * Block.BYTES;
    }

    public Segment grownTo(int length) {
        return new Segment(id, stream, length, open);
    }

    public Segment sealed() {
        return new Segment(id, stream, blocks, false);
    }
}
