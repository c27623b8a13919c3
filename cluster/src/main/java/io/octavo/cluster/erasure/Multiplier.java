package io.octavo.cluster.erasure;

/** Multiplication by one constant, as two tables that a byte's low and high four bits index. */
final class Multiplier {
    /** The tables are as long as the widest vector, so that one load fetches them. */
    private static final int TABLE_BYTES = 256;

    private static final long LOW_BITS = 0x0101010101010101L;

    final byte[] low = new byte[TABLE_BYTES];
    final byte[] high = new byte[TABLE_BYTES];

    Multiplier(int factor) {
        for (int nibble = 0; nibble < 16; nibble++) {
            low[nibble] = (byte) Galois.multiply(factor, nibble);
            high[nibble] = (byte) Galois.multiply(factor, nibble << 4);
        }
    }

    /** Multiplies eight bytes at once: each of their bits selects that bit's own product. */
    long timesEach(long word) {
        long product = 0;
        for (int bit = 0; bit < 4; bit++) {
            product ^= ((word >>> bit) & LOW_BITS) * Byte.toUnsignedLong(low[1 << bit]);
            product ^= ((word >>> (bit + 4)) & LOW_BITS) * Byte.toUnsignedLong(high[1 << bit]);
        }
        return product;
    }

    byte times(byte value) {
        return (byte) (low[value & 0x0F] ^ high[(value >> 4) & 0x0F]);
    }
}
