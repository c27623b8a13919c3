package io.octavo.storage.segment;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.NewerFormatException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/** A view of one block in a buffer: a header, a table of offsets, zeros, and the packets laid from the back. */
public final class Block {
    public static final int BYTES = 4096;

    static final int HEADER_BYTES = 28;
    static final int TABLE_ENTRY_BYTES = 2;
    static final int PACKETS_MAX = 255;

    /** The data in a continuation packet that fills its block. */
    static final int CONTINUATION_BYTES = BYTES - HEADER_BYTES - TABLE_ENTRY_BYTES - 1;

    private static final short MAGIC = 0x386F;
    private static final byte VERSION = 1;
    private static final int MAGIC_AT = 4;
    private static final int VERSION_AT = 6;
    private static final int COUNT_AT = 7;
    private static final int INCARNATION_AT = 8;
    private static final int SEGMENT_AT = 16;
    private static final int POSITION_AT = 20;
    private static final int BATCH_AT = 24;
    private static final Bytes ZEROS = Bytes.wrap(new byte[BYTES]);

    private final ByteBuffer bytes;

    /** Views the block that is {@code index} blocks into the buffer. */
    public Block(ByteBuffer buffer, int index) {
        bytes = buffer.slice(index * BYTES, BYTES);
    }

    /** Whether a block may start at this offset. Far cheaper than {@link #isIntact}. */
    public static boolean mayStartAt(ByteBuffer buffer, int offset) {
        return buffer.getShort(offset + MAGIC_AT) == MAGIC;
    }

    public long incarnation() {
        return bytes.getLong(INCARNATION_AT);
    }

    public int segment() {
        return bytes.getInt(SEGMENT_AT);
    }

    public int position() {
        return bytes.getInt(POSITION_AT);
    }

    /** Whether this is an undamaged block that was written for this very place. Nothing else may be read otherwise. */
    public boolean isIntact(long incarnation, int segment, int position) {
        return bytes.getShort(MAGIC_AT) == MAGIC
                && bytes.get(VERSION_AT) == VERSION
                && bytes.getLong(INCARNATION_AT) == incarnation
                && bytes.getInt(SEGMENT_AT) == segment
                && bytes.getInt(POSITION_AT) == position
                && bytes.getInt(0) == checksum()
                && Integer.compareUnsigned(batchStart(), position) <= 0
                && hasOrderlyTable();
    }

    /** Refuses a whole block of a later version, which would otherwise be cut off as a torn write, or healed away. */
    void requireKnownVersion(long incarnation) {
        int version = bytes.get(VERSION_AT) & 0xFF;
        if (version > VERSION && incarnation() == incarnation && bytes.getInt(0) == checksum()) {
            throw new NewerFormatException("a block of " + SegmentFiles.nameOf(segment()), version, VERSION);
        }
    }

    /** The first block of the batch that this one was written in. All before it had been synced by then. */
    public int batchStart() {
        return bytes.getInt(BATCH_AT);
    }

    public int count() {
        return bytes.get(COUNT_AT) & 0xFF;
    }

    int type(int packet) {
        return bytes.get(start(packet)) & 0xFF;
    }

    int length(int packet) {
        return start(packet - 1) - start(packet);
    }

    public Bytes packet(int packet) {
        byte[] copy = new byte[length(packet)];
        copy(packet, 0, copy, 0, copy.length);
        return Bytes.wrap(copy);
    }

    void copy(int packet, int from, byte[] target, int targetOffset, int length) {
        bytes.get(start(packet) + from, target, targetOffset, length);
    }

    void clear() {
        bytes.put(COUNT_AT, (byte) 0);
    }

    /** The length of the largest packet that still fits. */
    public int room() {
        int count = count();
        return count == PACKETS_MAX ? 0 : start(count - 1) - tableEnd(count + 1);
    }

    public void add(Bytes header, Bytes data) {
        int count = count();
        int start = start(count - 1) - header.length() - data.length();
        put(start, header);
        put(start + header.length(), data);
        bytes.putShort(tableEnd(count), (short) start).put(COUNT_AT, (byte) (count + 1));
    }

    public void finish(long incarnation, int segment, int position, int batchStart) {
        int gapStart = tableEnd(count());
        put(gapStart, ZEROS.slice(0, start(count() - 1) - gapStart));
        bytes.putShort(MAGIC_AT, MAGIC)
                .put(VERSION_AT, VERSION)
                .putLong(INCARNATION_AT, incarnation)
                .putInt(SEGMENT_AT, segment)
                .putInt(POSITION_AT, position)
                .putInt(BATCH_AT, batchStart);
        bytes.putInt(0, checksum());
    }

    private void put(int at, Bytes source) {
        bytes.put(at, source.array(), source.offset(), source.length());
    }

    private int start(int packet) {
        return packet < 0 ? BYTES : bytes.getShort(tableEnd(packet)) & 0xFFFF;
    }

    private boolean hasOrderlyTable() {
        for (int packet = 0; packet < count(); packet++) {
            if (length(packet) < 1 || start(packet) < tableEnd(count())) {
                return false;
            }
        }
        return true;
    }

    public int checksum() {
        CRC32C crc = new CRC32C();
        crc.update(bytes.position(MAGIC_AT));
        return (int) crc.getValue();
    }

    private static int tableEnd(int entries) {
        return HEADER_BYTES + entries * TABLE_ENTRY_BYTES;
    }
}
