package io.octavo.storage.segment;

import io.octavo.storage.file.Medium;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Reads a run of a segment's blocks in order, a buffer at a time, and verifies each. */
final class BlockReader implements AutoCloseable {
    private final Medium medium;
    private final BlockBuffers buffers;
    private final ByteBuffer buffer;
    private final long incarnation;
    private final int segment;
    private final int end;
    private final BitSet filled = new BitSet();
    private int bufferStart;
    private int bufferEnd;
    private boolean metReadError;

    BlockReader(Medium medium, BlockBuffers buffers, long incarnation, int segment, int from, int end) {
        this.medium = medium;
        this.buffers = buffers;
        this.incarnation = incarnation;
        this.segment = segment;
        this.end = end;
        buffer = buffers.take(end - from);
    }

    /** The block, valid until the next call, or null if it is damaged, unreadable or not there. */
    @Nullable
    Block read(int position) throws IOException {
        if (position >= bufferEnd) {
            fillFrom(position);
        }
        Block block = new Block(buffer, position - bufferStart);
        if (!filled.get(position - bufferStart)) {
            return null;
        }
        block.requireKnownVersion(incarnation);
        return block.isIntact(incarnation, segment, position) ? block : null;
    }

    /** Like {@link #read}, for a block that was synced: an empty one there is a marker whose overwriting was lost. */
    @Nullable
    Block readSynced(int position) throws IOException {
        Block block = read(position);
        return block != null && block.count() > 0 ? block : null;
    }

    /** Fetches all blocks from this one to the end, if that takes no wait. No read blocks after it has. */
    boolean fillAtOnce(int position) throws IOException {
        int count = end - position;
        if (count > buffer.capacity() / Block.BYTES
                || !medium.readAtOnce(
                        SegmentFiles.nameOf(segment),
                        (long) position * Block.BYTES,
                        buffer.slice(0, count * Block.BYTES))) {
            return false;
        }
        bufferStart = position;
        bufferEnd = end;
        filled.set(0, count);
        return true;
    }

    boolean metReadError() {
        return metReadError;
    }

    @Override
    public void close() {
        buffers.giveBack(buffer);
    }

    private void fillFrom(int position) throws IOException {
        int count = Math.min(end - position, buffer.capacity() / Block.BYTES);
        bufferStart = position;
        bufferEnd = position + count;
        filled.clear();
        if (!tryFill(0, count)) {
            // One bad sector fails a whole read, and must not hide its neighbours.
            for (int index = 0; index < count; index++) {
                metReadError |= !tryFill(index, 1);
            }
        }
    }

    private boolean tryFill(int index, int count) throws IOException {
        ByteBuffer target = buffer.slice(index * Block.BYTES, count * Block.BYTES);
        try {
            medium.read(SegmentFiles.nameOf(segment), (long) (bufferStart + index) * Block.BYTES, target);
            filled.set(index, index + target.position() / Block.BYTES);
            return true;
        } catch (NoSuchFileException _) {
            return true;
        } catch (FileSystemException | ClosedChannelException notOpen) {
            // A lack of descriptors or of permission says nothing about the blocks.
            throw notOpen;
        } catch (IOException _) {
            return false;
        }
    }
}
