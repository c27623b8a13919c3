package io.octavo.cluster.erasure;

/** Bytes as elements of GF(2^8), modulo x^8 + x^4 + x^3 + x^2 + 1. Addition is exclusive or. */
final class Galois {
    /** What x^8 reduces to. */
    static final int OVERFLOW = 0x1D;

    private Galois() {}

    static int twice(int value) {
        return ((value << 1) & 0xFF) ^ ((value & 0x80) == 0 ? 0 : OVERFLOW);
    }

    static int multiply(int left, int right) {
        int product = 0;
        for (int bit = 7; bit >= 0; bit--) {
            product = twice(product) ^ (((right >>> bit) & 1) * left);
        }
        return product;
    }

    /** The 254th power, since every element but zero has a 255th power of one. */
    static int inverse(int value) {
        int result = 1;
        int square = value;
        for (int bit = 1; bit < 8; bit++) {
            square = multiply(square, square);
            result = multiply(result, square);
        }
        return result;
    }
}
