package io.octavo.cluster.client;

import io.octavo.storage.bytes.Bytes;

/** The bytes that a draft is collecting for its next write. */
final class Buffer {
    final BufferBudget.Grant grant;

    private final byte[] array;
    private int filled;

    Buffer(BufferBudget.Grant grant) {
        this.grant = grant;
        array = new byte[grant.bytes()];
    }

    /** Returns how many it has taken. */
    int fill(Bytes bytes) {
        int count = Math.min(bytes.length(), array.length - filled);
        bytes.slice(0, count).copyTo(array, filled);
        filled += count;
        return count;
    }

    boolean isFull() {
        return filled == array.length;
    }

    Bytes contents() {
        return Bytes.wrap(array, 0, filled);
    }
}
