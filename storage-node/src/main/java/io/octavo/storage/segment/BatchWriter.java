package io.octavo.storage.segment;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.file.Medium;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Lays one batch of packets into blocks, and writes them out whenever its buffer is full. */
final class BatchWriter {
    private static final Bytes CONTINUATION = Bytes.wrap(new byte[] {PacketCodec.CONTINUATION});

    private final Medium medium;
    private final ByteBuffer buffer;
    private final long incarnation;
    private final int segment;
    private final int batchStart;
    private int bufferStart;
    private int position;
    private Block block;

    BatchWriter(Medium medium, ByteBuffer buffer, long incarnation, int segment, int batchStart) {
        this.medium = medium;
        this.buffer = buffer;
        this.incarnation = incarnation;
        this.segment = segment;
        this.batchStart = batchStart;
        bufferStart = batchStart;
        position = batchStart;
        block = emptyBlock(buffer, 0);
    }

    Placed add(Packet packet) throws IOException {
        Bytes header = PacketCodec.encode(packet);
        Bytes data = packet instanceof Packet.Part part ? part.data() : Bytes.EMPTY;
        if (block.room() < header.length()) {
            nextBlock();
        }
        int headBytes = Math.min(data.length(), block.room() - header.length());
        Extent extent = new Extent(new Place(segment, position, block.count()), headBytes, data.length());
        block.add(header, data.slice(0, headBytes));
        for (int at = headBytes; at < data.length(); at += Block.CONTINUATION_BYTES) {
            nextBlock();
            block.add(CONTINUATION, data.slice(at, Math.min(Block.CONTINUATION_BYTES, data.length() - at)));
        }
        return new Placed(packet, extent);
    }

    /** Writes what is left, and gives the position after it. A batch of no packets is one empty block. */
    int finish() throws IOException {
        block.finish(incarnation, segment, position++, batchStart);
        writeBuffer();
        return position;
    }

    private void nextBlock() throws IOException {
        block.finish(incarnation, segment, position++, batchStart);
        if ((position - bufferStart) * Block.BYTES == buffer.capacity()) {
            writeBuffer();
        }
        block = emptyBlock(buffer, position - bufferStart);
    }

    private void writeBuffer() throws IOException {
        ByteBuffer filled = buffer.slice(0, (position - bufferStart) * Block.BYTES);
        medium.write(SegmentFiles.nameOf(segment), (long) bufferStart * Block.BYTES, filled);
        bufferStart = position;
    }

    private static Block emptyBlock(ByteBuffer buffer, int index) {
        Block block = new Block(buffer, index);
        block.clear();
        return block;
    }
}
