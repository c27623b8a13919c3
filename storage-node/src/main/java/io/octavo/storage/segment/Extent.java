package io.octavo.storage.segment;

import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;

/**
 * Where a packet's data lies. The first {@code headBytes} follow the packet itself, and the rest continue in the first
 * packet of each following block.
 */
public record Extent(Place place, int headBytes, int length) {
    public static Extent decode(Decoder in) {
        return new Extent(Place.decode(in), in.count(), in.count());
    }

    public void encode(Encoder out) {
        place.encode(out);
        out.varint(headBytes).varint(length);
    }

    public int lastBlock() {
        return length == 0 ? place.block() : blockOf(length - 1);
    }

    /** The bytes that the data and its packets take up, their share of block headers included. */
    public long footprint() {
        long bytes = (long) length + PacketCodec.PART_BYTES_MAX + 2 * Block.TABLE_ENTRY_BYTES;
        return bytes * Block.BYTES / Block.CONTINUATION_BYTES;
    }

    int blockOf(int offset) {
        return place.block() + (offset < headBytes ? 0 : 1 + (offset - headBytes) / Block.CONTINUATION_BYTES);
    }

    /** The offset of the first byte of data in a block. */
    int offsetIn(int block) {
        return block == place.block() ? 0 : headBytes + (block - place.block() - 1) * Block.CONTINUATION_BYTES;
    }

    /** The blocks after the first, up to this one, hold nothing else. */
    int lastFilledBlock() {
        return place.block() + (length - headBytes) / Block.CONTINUATION_BYTES;
    }
}
