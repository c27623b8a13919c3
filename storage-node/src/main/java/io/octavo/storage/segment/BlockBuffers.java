package io.octavo.storage.segment;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;

/** Direct buffers for segment I/O. There are never more than the most threads that have used one at a time. */
final class BlockBuffers {
    /** Enough for a part of 1 MiB, however it lies. */
    private static final int LARGE_BLOCKS = 264;

    private static final int SMALL_BLOCKS = 20;

    private final Deque<ByteBuffer> small = new ArrayDeque<>();
    private final Deque<ByteBuffer> large = new ArrayDeque<>();

    /** A buffer for this many blocks, or as many as may be moved at once. */
    synchronized ByteBuffer take(long blocks) {
        boolean few = blocks <= SMALL_BLOCKS;
        ByteBuffer buffer = (few ? small : large).poll();
        return buffer != null ? buffer : allocate(few ? SMALL_BLOCKS : LARGE_BLOCKS);
    }

    synchronized void giveBack(ByteBuffer buffer) {
        (buffer.capacity() == SMALL_BLOCKS * Block.BYTES ? small : large).push(buffer);
    }

    /** Aligned, so that a write can go past the page cache. */
    private static ByteBuffer allocate(int blocks) {
        return ByteBuffer.allocateDirect((blocks + 1) * Block.BYTES - 1).alignedSlice(Block.BYTES);
    }
}
