package io.octavo.cluster.blake3;

/** Hashes many nodes of one level of the tree, none of them the root. An instance serves one thread. */
interface Kernel {
    /** Writes the chaining values of {@code count} whole chunks to the start of {@code values}. */
    void chunks(byte[] input, int offset, int count, long firstChunk, byte[] values);

    /** Replaces the first {@code 2 * count} chaining values with those of their {@code count} parents. */
    void parents(byte[] values, int count);
}
