package io.octavo.cluster.blake3;

import static io.octavo.cluster.blake3.Compression.BLOCK_BYTES;
import static io.octavo.cluster.blake3.Compression.BLOCK_WORDS;
import static io.octavo.cluster.blake3.Compression.IV;
import static io.octavo.cluster.blake3.Compression.VALUE_WORDS;
import static jdk.incubator.vector.VectorOperators.ROR;
import static jdk.incubator.vector.VectorOperators.XOR;

import java.util.Arrays;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * A node in each lane of a vector. No other class here names the Vector API, so the rest loads without it. The arrays
 * hold rows: one word of every lane.
 */
final class VectorKernel implements Kernel {
    private static final VectorSpecies<Integer> SPECIES = IntVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    private static final int CHUNK_BLOCKS = Blake3.CHUNK_BYTES / BLOCK_BYTES;

    /** The rows of the state: the chaining value, half of the IV, the counter's two words, the size and the flags. */
    private static final int COUNTER_ROW = 12;

    private static final int SIZE_ROW = 14;
    private static final int FLAGS_ROW = 15;
    private static final int[] START = start();

    /** Where in a block each step of the seven rounds finds its word. */
    private static final int[] ROWS = rows(2, 6, 3, 10, 7, 0, 4, 13, 1, 11, 12, 5, 9, 14, 15, 8);

    private final int[] state = new int[BLOCK_WORDS * LANES];
    private final int[] message = new int[CHUNK_BLOCKS * BLOCK_WORDS * LANES];

    static boolean suitsProcessor() {
        return LANES >= 4;
    }

    @Override
    public void chunks(byte[] input, int offset, int count, long firstChunk, byte[] values) {
        for (int first = 0; first < count; first += LANES) {
            int lanes = Math.min(LANES, count - first);
            System.arraycopy(START, 0, state, 0, state.length);
            for (int lane = 0; lane < lanes; lane++) {
                long counter = firstChunk + first + lane;
                state[COUNTER_ROW * LANES + lane] = (int) counter;
                state[(COUNTER_ROW + 1) * LANES + lane] = (int) (counter >>> 32);
            }
            load(input, offset + first * Blake3.CHUNK_BYTES, Blake3.CHUNK_BYTES, lanes);
            for (int block = 0; block < CHUNK_BLOCKS; block++) {
                compress(state, message, block * BLOCK_WORDS * LANES, Compression.chunkFlags(block, CHUNK_BLOCKS));
            }
            store(values, first, lanes);
        }
    }

    @Override
    public void parents(byte[] values, int count) {
        for (int first = 0; first < count; first += LANES) {
            int lanes = Math.min(LANES, count - first);
            System.arraycopy(START, 0, state, 0, state.length);
            load(values, first * BLOCK_BYTES, BLOCK_BYTES, lanes);
            compress(state, message, 0, Compression.PARENT);
            store(values, first, lanes);
        }
    }

    /** Reads straight through the input, which the processor's prefetcher follows. A block at a time would stall. */
    private void load(byte[] input, int offset, int laneBytes, int lanes) {
        int[] rows = message;
        for (int lane = 0; lane < lanes; lane++) {
            int start = offset + lane * laneBytes;
            for (int pair = 0; pair < laneBytes / Long.BYTES; pair++) {
                long words = Compression.twoWords(input, start + pair * Long.BYTES);
                rows[pair * 2 * LANES + lane] = (int) words;
                rows[pair * 2 * LANES + LANES + lane] = (int) (words >>> 32);
            }
        }
    }

    private void store(byte[] values, int first, int lanes) {
        for (int lane = 0; lane < lanes; lane++) {
            for (int word = 0; word < VALUE_WORDS; word++) {
                Compression.putWord(
                        values, (first + lane) * Hash.BYTES + word * Integer.BYTES, state[word * LANES + lane]);
            }
        }
    }

    /**
     * As {@link ScalarKernel}'s. It calls no method of ours, because a vector that crosses a call that the compiler did
     * not inline is allocated on the heap.
     */
    private static void compress(int[] state, int[] message, int block, int flags) {
        IntVector a0 = IntVector.fromArray(SPECIES, state, 0);
        IntVector a1 = IntVector.fromArray(SPECIES, state, LANES);
        IntVector a2 = IntVector.fromArray(SPECIES, state, 2 * LANES);
        IntVector a3 = IntVector.fromArray(SPECIES, state, 3 * LANES);
        IntVector b0 = IntVector.fromArray(SPECIES, state, 4 * LANES);
        IntVector b1 = IntVector.fromArray(SPECIES, state, 5 * LANES);
        IntVector b2 = IntVector.fromArray(SPECIES, state, 6 * LANES);
        IntVector b3 = IntVector.fromArray(SPECIES, state, 7 * LANES);
        IntVector c0 = IntVector.fromArray(SPECIES, state, 8 * LANES);
        IntVector c1 = IntVector.fromArray(SPECIES, state, 9 * LANES);
        IntVector c2 = IntVector.fromArray(SPECIES, state, 10 * LANES);
        IntVector c3 = IntVector.fromArray(SPECIES, state, 11 * LANES);
        IntVector d0 = IntVector.fromArray(SPECIES, state, 12 * LANES);
        IntVector d1 = IntVector.fromArray(SPECIES, state, 13 * LANES);
        IntVector d2 = IntVector.fromArray(SPECIES, state, 14 * LANES);
        IntVector d3 = IntVector.broadcast(SPECIES, flags);
        for (int step = 0; step < ROWS.length; step += BLOCK_WORDS) {
            a0 = a0.add(IntVector.fromArray(SPECIES, message, block + ROWS[step]))
                    .add(b0);
            d0 = d0.lanewise(XOR, a0).lanewise(ROR, 16);
            c0 = c0.add(d0);
            b0 = b0.lanewise(XOR, c0).lanewise(ROR, 12);
            a0 = a0.add(IntVector.fromArray(SPECIES, message, block + ROWS[step + 1]))
                    .add(b0);
            d0 = d0.lanewise(XOR, a0).lanewise(ROR, 8);
            c0 = c0.add(d0);
            b0 = b0.lanewise(XOR, c0).lanewise(ROR, 7);

            a1 = a1.add(IntVector.fromArray(SPECIES, message, block + ROWS[step + 2]))
                    .add(b1);
            d1 = d1.lanewise(XOR, a1).lanewise(ROR, 16);
            c1 = c1.add(d1);
            b1 = b1.lanewise(XOR, c1).lanewise(ROR, 12);
            a1 = a1.add(IntVector.fromArray(SPECIES, message, block + ROWS[step + 3]))
                    .add(b1);
            d1 = d1.lanewise(XOR, a1).lanewise(ROR, 8);
            c1 = c1.add(d1);
            b1 = b1.lanewise(XOR, c1).lanewise(ROR, 7);

            a2 = a2.add(IntVector.fromArray(SPECIES, message, block + ROWS[step + 4]))
                    .add(b2);
            d2 = d2.lanewise(XOR, a2).lanewise(ROR, 16);
            c2 = c2.add(d2);
            b2 = b2.lanewise(XOR, c2).lanewise(ROR, 12);
            a2 = a2.add(IntVector.fromArray(SPECIES, message, block + ROWS[step + 5]))
                    .add(b2);
            d2 = d2.lanewise(XOR, a2).lanewise(ROR, 8);
            c2 = c2.add(d2);
            b2 = b2.lanewise(XOR, c2).lanewise(ROR, 7);

            a3 = a3.add(IntVector.fromArray(SPECIES, message, block + ROWS[step + 6]))
                    .add(b3);
            d3 = d3.lanewise(XOR, a3).lanewise(ROR, 16);
            c3 = c3.add(d3);
            b3 = b3.lanewise(XOR, c3).lanewise(ROR, 12);
            a3 = a3.add(IntVector.fromArray(SPECIES, message, block + ROWS[step + 7]))
                    .add(b3);
            d3 = d3.lanewise(XOR, a3).lanewise(ROR, 8);
            c3 = c3.add(d3);
            b3 = b3.lanewise(XOR, c3).lanewise(ROR, 7);

            a0 = a0.add(IntVector.fromArray(SPECIES, message, block + ROWS[step + 8]))
                    .add(b1);
            d3 = d3.lanewise(XOR, a0).lanewise(ROR, 16);
            c2 = c2.add(d3);
            b1 = b1.lanewise(XOR, c2).lanewise(ROR, 12);
            a0 = a0.add(IntVector.fromArray(SPECIES, message, block + ROWS[step + 9]))
                    .add(b1);
            d3 = d3.lanewise(XOR, a0).lanewise(ROR, 8);
            c2 = c2.add(d3);
            b1 = b1.lanewise(XOR, c2).lanewise(ROR, 7);

            a1 = a1.add(IntVector.fromArray(SPECIES, message, block + ROWS[step + 10]))
                    .add(b2);
            d0 = d0.lanewise(XOR, a1).lanewise(ROR, 16);
            c3 = c3.add(d0);
            b2 = b2.lanewise(XOR, c3).lanewise(ROR, 12);
            a1 = a1.add(IntVector.fromArray(SPECIES, message, block + ROWS[step + 11]))
                    .add(b2);
            d0 = d0.lanewise(XOR, a1).lanewise(ROR, 8);
            c3 = c3.add(d0);
            b2 = b2.lanewise(XOR, c3).lanewise(ROR, 7);

            a2 = a2.add(IntVector.fromArray(SPECIES, message, block + ROWS[step + 12]))
                    .add(b3);
            d1 = d1.lanewise(XOR, a2).lanewise(ROR, 16);
            c0 = c0.add(d1);
            b3 = b3.lanewise(XOR, c0).lanewise(ROR, 12);
            a2 = a2.add(IntVector.fromArray(SPECIES, message, block + ROWS[step + 13]))
                    .add(b3);
            d1 = d1.lanewise(XOR, a2).lanewise(ROR, 8);
            c0 = c0.add(d1);
            b3 = b3.lanewise(XOR, c0).lanewise(ROR, 7);

            a3 = a3.add(IntVector.fromArray(SPECIES, message, block + ROWS[step + 14]))
                    .add(b0);
            d2 = d2.lanewise(XOR, a3).lanewise(ROR, 16);
            c1 = c1.add(d2);
            b0 = b0.lanewise(XOR, c1).lanewise(ROR, 12);
            a3 = a3.add(IntVector.fromArray(SPECIES, message, block + ROWS[step + 15]))
                    .add(b0);
            d2 = d2.lanewise(XOR, a3).lanewise(ROR, 8);
            c1 = c1.add(d2);
            b0 = b0.lanewise(XOR, c1).lanewise(ROR, 7);
        }
        a0.lanewise(XOR, c0).intoArray(state, 0);
        a1.lanewise(XOR, c1).intoArray(state, LANES);
        a2.lanewise(XOR, c2).intoArray(state, 2 * LANES);
        a3.lanewise(XOR, c3).intoArray(state, 3 * LANES);
        b0.lanewise(XOR, d0).intoArray(state, 4 * LANES);
        b1.lanewise(XOR, d1).intoArray(state, 5 * LANES);
        b2.lanewise(XOR, d2).intoArray(state, 6 * LANES);
        b3.lanewise(XOR, d3).intoArray(state, 7 * LANES);
    }

    private static int[] rows(int... permutation) {
        int[] rows = new int[Compression.ROUNDS * BLOCK_WORDS];
        for (int step = 0; step < rows.length; step++) {
            int word = step % BLOCK_WORDS;
            rows[step] = step == word ? word * LANES : rows[step - word - BLOCK_WORDS + permutation[word]];
        }
        return rows;
    }

    private static int[] start() {
        int[] rows = new int[BLOCK_WORDS * LANES];
        for (int row = 0; row < COUNTER_ROW; row++) {
            Arrays.fill(rows, row * LANES, (row + 1) * LANES, IV[row % VALUE_WORDS]);
        }
        Arrays.fill(rows, SIZE_ROW * LANES, FLAGS_ROW * LANES, BLOCK_BYTES);
        return rows;
    }
}
