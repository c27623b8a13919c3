package io.octavo.cluster.blake3;

import static io.octavo.cluster.blake3.Compression.BLOCK_BYTES;
import static io.octavo.cluster.blake3.Compression.BLOCK_WORDS;
import static io.octavo.cluster.blake3.Compression.IV;
import static io.octavo.cluster.blake3.Compression.VALUE_WORDS;
import static java.lang.Integer.rotateRight;

import java.util.Arrays;

/** One node at a time, in plain Java. It also does what no vector can share: a short chunk, and the root. */
final class ScalarKernel implements Kernel {
    private final int[] value = new int[VALUE_WORDS];
    private final int[] message = new int[BLOCK_WORDS];

    @Override
    public void chunks(byte[] input, int offset, int count, long firstChunk, byte[] values) {
        for (int n = 0; n < count; n++) {
            chunk(input, offset + n * Blake3.CHUNK_BYTES, Blake3.CHUNK_BYTES, firstChunk + n, false);
            store(values, n);
        }
    }

    @Override
    public void parents(byte[] values, int count) {
        for (int n = 0; n < count; n++) {
            parent(values, n * BLOCK_BYTES, false);
            store(values, n);
        }
    }

    /** Hashes a chunk of any length, for {@link #store}. */
    void chunk(byte[] input, int offset, int length, long index, boolean root) {
        System.arraycopy(IV, 0, value, 0, VALUE_WORDS);
        int blocks = Math.max(1, Math.ceilDiv(length, BLOCK_BYTES));
        for (int block = 0; block < blocks; block++) {
            int start = offset + block * BLOCK_BYTES;
            int size = Math.min(BLOCK_BYTES, offset + length - start);
            if (size == BLOCK_BYTES) {
                load(input, start);
            } else {
                load(Arrays.copyOf(Arrays.copyOfRange(input, start, start + size), BLOCK_BYTES), 0);
            }
            int flags = Compression.chunkFlags(block, blocks);
            compress(index, size, root && block == blocks - 1 ? flags | Compression.ROOT : flags);
        }
    }

    /** Hashes two chaining values, for {@link #store}. */
    void parent(byte[] children, int offset, boolean root) {
        System.arraycopy(IV, 0, value, 0, VALUE_WORDS);
        load(children, offset);
        compress(0, BLOCK_BYTES, root ? Compression.PARENT | Compression.ROOT : Compression.PARENT);
    }

    /** Makes the node that was hashed last the {@code n}th of these values. */
    void store(byte[] values, int n) {
        for (int word = 0; word < VALUE_WORDS; word++) {
            Compression.putWord(values, n * Hash.BYTES + word * Integer.BYTES, value[word]);
        }
    }

    private void load(byte[] input, int offset) {
        for (int word = 0; word < BLOCK_WORDS; word++) {
            message[word] = Compression.word(input, offset + word * Integer.BYTES);
        }
    }

    /** The state is four rows, a to d. A round mixes its columns, and then its diagonals. */
    private void compress(long counter, int size, int flags) {
        int a0 = value[0], a1 = value[1], a2 = value[2], a3 = value[3];
        int b0 = value[4], b1 = value[5], b2 = value[6], b3 = value[7];
        int c0 = IV[0], c1 = IV[1], c2 = IV[2], c3 = IV[3];
        int d0 = (int) counter, d1 = (int) (counter >>> 32), d2 = size, d3 = flags;
        int m0 = message[0], m1 = message[1], m2 = message[2], m3 = message[3];
        int m4 = message[4], m5 = message[5], m6 = message[6], m7 = message[7];
        int m8 = message[8], m9 = message[9], m10 = message[10], m11 = message[11];
        int m12 = message[12], m13 = message[13], m14 = message[14], m15 = message[15];
        for (int round = 0; round < Compression.ROUNDS; round++) {
            a0 += m0 + b0;
            d0 = rotateRight(d0 ^ a0, 16);
            c0 += d0;
            b0 = rotateRight(b0 ^ c0, 12);
            a0 += m1 + b0;
            d0 = rotateRight(d0 ^ a0, 8);
            c0 += d0;
            b0 = rotateRight(b0 ^ c0, 7);

            a1 += m2 + b1;
            d1 = rotateRight(d1 ^ a1, 16);
            c1 += d1;
            b1 = rotateRight(b1 ^ c1, 12);
            a1 += m3 + b1;
            d1 = rotateRight(d1 ^ a1, 8);
            c1 += d1;
            b1 = rotateRight(b1 ^ c1, 7);

            a2 += m4 + b2;
            d2 = rotateRight(d2 ^ a2, 16);
            c2 += d2;
            b2 = rotateRight(b2 ^ c2, 12);
            a2 += m5 + b2;
            d2 = rotateRight(d2 ^ a2, 8);
            c2 += d2;
            b2 = rotateRight(b2 ^ c2, 7);

            a3 += m6 + b3;
            d3 = rotateRight(d3 ^ a3, 16);
            c3 += d3;
            b3 = rotateRight(b3 ^ c3, 12);
            a3 += m7 + b3;
            d3 = rotateRight(d3 ^ a3, 8);
            c3 += d3;
            b3 = rotateRight(b3 ^ c3, 7);

            a0 += m8 + b1;
            d3 = rotateRight(d3 ^ a0, 16);
            c2 += d3;
            b1 = rotateRight(b1 ^ c2, 12);
            a0 += m9 + b1;
            d3 = rotateRight(d3 ^ a0, 8);
            c2 += d3;
            b1 = rotateRight(b1 ^ c2, 7);

            a1 += m10 + b2;
            d0 = rotateRight(d0 ^ a1, 16);
            c3 += d0;
            b2 = rotateRight(b2 ^ c3, 12);
            a1 += m11 + b2;
            d0 = rotateRight(d0 ^ a1, 8);
            c3 += d0;
            b2 = rotateRight(b2 ^ c3, 7);

            a2 += m12 + b3;
            d1 = rotateRight(d1 ^ a2, 16);
            c0 += d1;
            b3 = rotateRight(b3 ^ c0, 12);
            a2 += m13 + b3;
            d1 = rotateRight(d1 ^ a2, 8);
            c0 += d1;
            b3 = rotateRight(b3 ^ c0, 7);

            a3 += m14 + b0;
            d2 = rotateRight(d2 ^ a3, 16);
            c1 += d2;
            b0 = rotateRight(b0 ^ c1, 12);
            a3 += m15 + b0;
            d2 = rotateRight(d2 ^ a3, 8);
            c1 += d2;
            b0 = rotateRight(b0 ^ c1, 7);

            // The permutation of the message, as its two cycles.
            int old0 = m0;
            m0 = m2;
            m2 = m3;
            m3 = m10;
            m10 = m12;
            m12 = m9;
            m9 = m11;
            m11 = m5;
            m5 = old0;
            int old1 = m1;
            m1 = m6;
            m6 = m4;
            m4 = m7;
            m7 = m13;
            m13 = m14;
            m14 = m15;
            m15 = m8;
            m8 = old1;
        }
        value[0] = a0 ^ c0;
        value[1] = a1 ^ c1;
        value[2] = a2 ^ c2;
        value[3] = a3 ^ c3;
        value[4] = b0 ^ d0;
        value[5] = b1 ^ d1;
        value[6] = b2 ^ d2;
        value[7] = b3 ^ d3;
    }
}
