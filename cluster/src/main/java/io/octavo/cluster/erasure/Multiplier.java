package io.octavo.cluster.erasure;

/** Multiplication by one constant, as one table, and for vectors as two that a byte's low and high four bits index. */
final class Multiplier {
    /** The tables are as long as the widest vector, so that one load fetches them. */
    private static final int TABLE_BYTES = 256;

    final byte[] low = new byte[TABLE_BYTES];
    final byte[] high = new byte[TABLE_BYTES];
    private final byte[] products = new byte[256];

    Multiplier(int factor) {
        for (int nibble = 0; nibble < 16; nibble++) {
            low[nibble] = (byte) Galois.multiply(factor, nibble);
            high[nibble] = (byte) Galois.multiply(factor, nibble << 4);
        }
        for (int value = 0; value < products.length; value++) {
            products[value] = (byte) (low[value & 0x0F] ^ high[value >> 4]);
        }
    }

    byte times(byte value) {
        return products[value & 0xFF];
    }
}
