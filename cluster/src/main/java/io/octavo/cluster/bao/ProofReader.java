package io.octavo.cluster.bao;

import static io.octavo.cluster.bao.Subtree.PARENT_BYTES;

import io.octavo.cluster.blake3.Blake3;
import io.octavo.cluster.blake3.Hash;
import io.octavo.storage.bytes.Bytes;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Checks a {@link Proof} as it streams in. It hands out only what it has verified, and reads nothing ahead. */
public final class ProofReader {
    private final InputStream in;
    private final Proof proof;
    private final Deque<Expected> expected = new ArrayDeque<>();

    /** A chunk group that belongs to the root hash, at this offset. */
    public record Group(long offset, Bytes bytes) {}

    private record Expected(Subtree node, Hash value) {}

    /** Reads the header of the proof of a range. */
    public ProofReader(InputStream in, Hash root, int groupBytes, long offset, long length) throws IOException {
        this.in = in;
        long size = read(Proof.HEADER_BYTES)
                .toBuffer()
                .order(ByteOrder.LITTLE_ENDIAN)
                .getLong();
        if (size < 0) {
            throw new MismatchException("the size does");
        }
        proof = Proof.of(Subtree.root(size, groupBytes), offset, length);
        expected.push(new Expected(proof.root(), root));
    }

    /** The next group, or null after the last. The reader is of no more use once this has thrown. */
    public @Nullable Group next() throws IOException {
        while (!expected.isEmpty()) {
            Expected next = expected.pop();
            Subtree node = next.node;
            boolean isRoot = node.equals(proof.root());
            if (node.isGroup()) {
                Bytes bytes = read((int) node.length());
                if (!Blake3.fastest().subtree(bytes, node.offset(), isRoot).equals(next.value)) {
                    throw new MismatchException("the " + node.length() + " bytes at offset " + node.offset() + " do");
                }
                return new Group(node.offset(), bytes);
            }
            Bytes parent = read(PARENT_BYTES);
            Hash left = Hash.of(parent.slice(0, Hash.BYTES));
            Hash right = Hash.of(parent.sliceFrom(Hash.BYTES));
            if (!Blake3.parent(left, right, isRoot).equals(next.value)) {
                long first = Math.max(node.offset(), proof.from());
                throw new MismatchException(
                        isRoot ? "the content does" : "the proof of the bytes from offset " + first + " does");
            }
            expect(node.right(), right);
            expect(node.left(), left);
        }
        return null;
    }

    private void expect(Subtree node, Hash value) {
        if (proof.touches(node)) {
            expected.push(new Expected(node, value));
        }
    }

    private Bytes read(int length) throws IOException {
        byte[] bytes = new byte[length];
        if (in.readNBytes(bytes, 0, length) < length) {
            throw new EOFException("the proof ends early");
        }
        return Bytes.wrap(bytes);
    }
}
