package io.octavo.cluster.bao;

import static io.octavo.cluster.bao.Subtree.PARENT_BYTES;

/**
 * What proves a range: the input's size in eight little-endian bytes, and then, in pre-order, each parent and each chunk
 * group that the range touches.
 *
 * @param from the start of the first of those groups
 * @param to the end of the last
 */
public record Proof(Subtree root, long from, long to) {
    public static final String MEDIA_TYPE = "application/vnd.octavo.bao";

    static final int HEADER_BYTES = Long.BYTES;

    /** An empty range stands for its first byte, and one beyond the input for the last group, which proves the size. */
    public static Proof of(Subtree root, long offset, long length) {
        long lastByte = Math.max(0, root.length() - 1);
        long first = Math.min(offset, lastByte);
        long last = first + Math.clamp(length - 1, 0, lastByte - first);
        long lastGroup = last - last % root.groupBytes();
        return new Proof(
                root,
                first - first % root.groupBytes(),
                lastGroup + Math.min(root.groupBytes(), root.length() - lastGroup));
    }

    public long encodedBytes() {
        return HEADER_BYTES + parentBytes(root) + to - from;
    }

    boolean touches(Subtree node) {
        return node.offset() < to && from < node.end();
    }

    private long parentBytes(Subtree node) {
        if (node.isGroup() || !touches(node)) {
            return 0;
        }
        return from <= node.offset() && node.end() <= to
                ? node.treeBytes()
                : PARENT_BYTES + parentBytes(node.left()) + parentBytes(node.right());
    }
}
