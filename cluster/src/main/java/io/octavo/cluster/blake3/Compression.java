package io.octavo.cluster.blake3;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** The constants of BLAKE3's compression function, which both kernels share. */
final class Compression {
    static final int BLOCK_BYTES = 64;
    static final int BLOCK_WORDS = 16;
    static final int VALUE_WORDS = 8;
    static final int ROUNDS = 7;

    static final int CHUNK_START = 1;
    static final int CHUNK_END = 2;
    static final int PARENT = 4;
    static final int ROOT = 8;

    static final int[] IV = {
        0x6A09E667, 0xBB67AE85, 0x3C6EF372, 0xA54FF53A, 0x510E527F, 0x9B05688C, 0x1F83D9AB, 0x5BE0CD19
    };

    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle TWO_WORDS =
            MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Compression() {}

    static int word(byte[] bytes, int offset) {
        return (int) WORD.get(bytes, offset);
    }

    static long twoWords(byte[] bytes, int offset) {
        return (long) TWO_WORDS.get(bytes, offset);
    }

    static void putWord(byte[] bytes, int offset, int word) {
        WORD.set(bytes, offset, word);
    }

    /** The flags of one of a chunk's blocks. */
    static int chunkFlags(int block, int blocks) {
        return (block == 0 ? CHUNK_START : 0) | (block == blocks - 1 ? CHUNK_END : 0);
    }
}
