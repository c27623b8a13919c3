package io.octavo.cluster.bao;

import static io.octavo.cluster.bao.Subtree.PARENT_BYTES;

import io.octavo.storage.bytes.Bytes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Is given the input's bytes from a {@link Proof}'s start to its end, and passes them on with the parents in between. */
public final class ProofWriter implements Consumer<Bytes> {
    /** The parents of a subtree are fetched at once if they are no more than this. */
    private static final int FETCH_BYTES_MAX = 64 << 10;

    private final Proof proof;
    private final StoredTree tree;
    private final Consumer<Bytes> out;
    private final Deque<Subtree> ahead = new ArrayDeque<>();
    private int leftInGroup;
    private long fetchedOffset;
    private Bytes fetched = Bytes.EMPTY;

    /** Gives exactly the stretch that is asked for. */
    @FunctionalInterface
    public interface StoredTree {
        Bytes read(long offset, int length);
    }

    /** Writes the header. */
    public ProofWriter(Proof proof, StoredTree tree, Consumer<Bytes> out) {
        this.proof = proof;
        this.tree = tree;
        this.out = out;
        ahead.push(proof.root());
        out.accept(Bytes.wrap(ByteBuffer.allocate(Proof.HEADER_BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(proof.root().length())
                .array()));
    }

    @Override
    public void accept(Bytes input) {
        for (Bytes rest = input; !rest.isEmpty(); ) {
            if (leftInGroup == 0) {
                descend();
            }
            int count = Math.min(leftInGroup, rest.length());
            out.accept(rest.slice(0, count));
            leftInGroup -= count;
            rest = rest.sliceFrom(count);
        }
    }

    /** Writes the parents on the way down to the next group. */
    private void descend() {
        Subtree node = ahead.pop();
        for (; !node.isGroup(); node = ahead.pop()) {
            out.accept(top(node));
            Stream.of(node.right(), node.left()).filter(proof::touches).forEach(ahead::push);
        }
        leftInGroup = (int) node.length();
    }

    private Bytes top(Subtree node) {
        long offset = node.topOffset();
        if (offset < fetchedOffset || offset >= fetchedOffset + fetched.length()) {
            fetchedOffset = node.treeBytes() <= FETCH_BYTES_MAX ? node.treeOffset() : offset;
            fetched = tree.read(fetchedOffset, (int) (offset + PARENT_BYTES - fetchedOffset));
        }
        return fetched.slice((int) (offset - fetchedOffset), PARENT_BYTES);
    }
}
