package io.octavo.storage.volume;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.segment.Block;
import org.jspecify.annotations.Nullable;

/**
 * One writing of the allocation table: a block with this record, a snapshot, and then the changes since.
 *
 * @param stamp random, and in every block, so that nothing left by another edition or a torn attempt is taken for ours
 * @param snapshotEnd the position of the first block of changes
 */
record Edition(long stamp, long number, int snapshotEnd) {
    /** What blocks of the table carry in place of a segment's number. */
    static final int SEGMENT = -1;

    private static final int TYPE = 16;

    /** Null unless the block opens an edition for this volume. */
    static @Nullable Edition openedBy(Block block, Header header) {
        if (!block.isIntact(block.incarnation(), SEGMENT, 0) || block.count() != 1) {
            return null;
        }
        Decoder in = new Decoder(block.packet(0));
        return in.u8() == TYPE && in.u64() == header.id()
                ? new Edition(block.incarnation(), in.u64(), in.count())
                : null;
    }

    Bytes encode(Header header) {
        return new Encoder()
                .u8(TYPE)
                .u64(header.id())
                .u64(number)
                .varint(snapshotEnd)
                .finish();
    }
}
