package io.octavo.storage.segment;

import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;

/** Where a packet lies: the segment, the block within it, and which of that block's packets it is. */
public record Place(int segment, int block, int packet) {
    public static Place decode(Decoder in) {
        return new Place(in.u32(), in.u32(), in.u8());
    }

    public void encode(Encoder out) {
        out.u32(segment).u32(block).u8(packet);
    }
}
