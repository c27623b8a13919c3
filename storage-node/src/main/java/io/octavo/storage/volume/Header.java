package io.octavo.storage.volume;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.bytes.FormatException;
import io.octavo.storage.segment.Block;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Names a volume and lays it out: the lead with the two headers, two copies of the table, and the extents. It fits one
 * sector, and so is replaced atomically.
 *
 * @param ready false from the start of a format until both tables are written; such a volume counts as blank
 */
record Header(long id, int extentBytes, int extents, int tableBlocks, boolean ready) {
    static final int BYTES = 512;
    static final int LEAD_BYTES = 1 << 20;
    static final long DEVICE_BYTES_MIN = 8 << 20;

    private static final long MAGIC = 0x4F637461766F0A56L;
    private static final int VERSION = 1;
    private static final int EXTENT_BYTES_MIN = 64 << 10;
    private static final int EXTENTS_MAX = 1 << 22;

    /** A block of the table describes this many extents even if each is a file of its own with the longest name. */
    private static final int EXTENTS_PER_TABLE_BLOCK = 32;

    private static final int SPARE_TABLE_BLOCKS = 64;

    static Header plan(long id, long deviceBytes) {
        long usual = Math.clamp(Long.highestOneBit(deviceBytes / 4096), EXTENT_BYTES_MIN, 1 << 20);
        int extentBytes = Math.toIntExact(Math.max(usual, Long.highestOneBit(deviceBytes / (EXTENTS_MAX / 2))));
        int tableBlocks = tableBlocksFor((int) (deviceBytes / extentBytes));
        long dataBytes = deviceBytes - LEAD_BYTES - 2L * tableBlocks * Block.BYTES;
        return new Header(id, extentBytes, (int) (dataBytes / extentBytes), tableBlocks, false);
    }

    static long positionOf(int copy) {
        return (long) copy * LEAD_BYTES / 2;
    }

    static boolean hasMagic(Bytes sector) {
        return new Decoder(sector).u64() == MAGIC;
    }

    /** Null unless the sector is an intact header. One that this build cannot use is a {@link FormatException}. */
    static @Nullable Header decode(Bytes sector) {
        Decoder in = new Decoder(sector);
        if (in.u64() != MAGIC || in.u32() != sector.sliceFrom(12).crc32c()) {
            return null;
        }
        in.version("the volume's header", VERSION);
        Header header = new Header(in.u64(), in.u32(), in.u32(), in.u32(), in.flag());
        if (header.extentBytes < EXTENT_BYTES_MIN
                || Integer.bitCount(header.extentBytes) != 1
                || header.extents < 1
                || header.extents > EXTENTS_MAX
                || header.tableBlocks < tableBlocksFor(header.extents)) {
            throw new FormatException("the volume's header has an impossible layout: " + header);
        }
        return header;
    }

    Bytes encode() {
        Encoder out = new Encoder().u8(VERSION).u64(id);
        Bytes fields =
                out.u32(extentBytes).u32(extents).u32(tableBlocks).flag(ready).finish();
        Bytes checked = Bytes.wrap(Arrays.copyOf(fields.toArray(), BYTES - 12));
        return new Encoder().u64(MAGIC).u32(checked.crc32c()).raw(checked).finish();
    }

    Header madeReady() {
        return new Header(id, extentBytes, extents, tableBlocks, true);
    }

    long tablePosition(int copy, int block) {
        return LEAD_BYTES + ((long) copy * tableBlocks + block) * Block.BYTES;
    }

    long extentPosition(int extent) {
        return tablePosition(2, 0) + (long) extent * extentBytes;
    }

    long extentsFor(long bytes) {
        return Math.ceilDiv(bytes, extentBytes);
    }

    private static int tableBlocksFor(int extents) {
        return SPARE_TABLE_BLOCKS + extents / EXTENTS_PER_TABLE_BLOCK;
    }
}
