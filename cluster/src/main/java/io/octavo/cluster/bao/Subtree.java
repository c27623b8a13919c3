package io.octavo.cluster.bao;

import io.octavo.cluster.blake3.Hash;

/**
 * A node of the tree, with all below it. The leaves are chunk groups. A stored tree is its parents in post-order, each
 * as the values of its two children, so it can be written while the input streams by, and a subtree's are contiguous.
 *
 * @param offset where its bytes start in the input
 * @param treeOffset where its parents start in the stored tree
 */
public record Subtree(long offset, long length, long treeOffset, int groupBytes) {
    /** The chunk group of every stored tree. */
    public static final int GROUP_BYTES = 16 << 10;

    static final int PARENT_BYTES = 2 * Hash.BYTES;

    /** The whole tree of an input. */
    public static Subtree root(long size, int groupBytes) {
        return new Subtree(0, size, 0, groupBytes);
    }

    /** How much of the stored tree it takes. */
    public long treeBytes() {
        return isGroup() ? 0 : (length - 1) / groupBytes * PARENT_BYTES;
    }

    boolean isGroup() {
        return length <= groupBytes;
    }

    long end() {
        return offset + length;
    }

    Subtree left() {
        return new Subtree(offset, Long.highestOneBit(length - 1), treeOffset, groupBytes);
    }

    Subtree right() {
        Subtree left = left();
        return new Subtree(left.end(), length - left.length, treeOffset + left.treeBytes(), groupBytes);
    }

    /** Where its topmost parent lies in the stored tree. */
    long topOffset() {
        return treeOffset + treeBytes() - PARENT_BYTES;
    }
}
