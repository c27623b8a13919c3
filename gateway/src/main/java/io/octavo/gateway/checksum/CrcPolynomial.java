package io.octavo.gateway.checksum;

import io.octavo.cluster.digest.ChecksumAlgorithm;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Arithmetic modulo a CRC's polynomial. Bits are reflected: the highest of the width stands for 1, the next for x. */
enum CrcPolynomial {
    CRC32(32, 0xEDB88320L),
    CRC32C(32, 0x82F63B78L),
    CRC64NVME(64, 0x9A6C9329AC4BC9B5L);

    private final long one;
    private final long polynomial;

    CrcPolynomial(int width, long polynomial) {
        this.one = 1L << (width - 1);
        this.polynomial = polynomial;
    }

    /** Null if the algorithm is no CRC. */
    static @Nullable CrcPolynomial of(ChecksumAlgorithm algorithm) {
        return switch (algorithm) {
            case CRC32 -> CRC32;
            case CRC32C -> CRC32C;
            case CRC64NVME -> CRC64NVME;
            case SHA1, SHA256, SHA512, MD5, XXHASH64, XXHASH3, XXHASH128 -> null;
        };
    }

    /**
     * The CRC of two strings in a row: the first's, moved past the second's bits, plus the second's. The inversions at
     * the start and the end of these CRCs cancel out.
     */
    long concatenate(long first, long second, long secondLength) {
        long moved = first;
        long power = one >>> Byte.SIZE;
        for (long rest = secondLength; rest != 0; rest >>>= 1) {
            if ((rest & 1) != 0) {
                moved = multiply(moved, power);
            }
            power = multiply(power, power);
        }
        return moved ^ second;
    }

    long timesX(long value) {
        return (value >>> 1) ^ (-(value & 1) & polynomial);
    }

    private long multiply(long left, long right) {
        long product = 0;
        long term = right;
        for (long bit = one; bit != 0; bit >>>= 1) {
            product ^= (left & bit) == 0 ? 0 : term;
            term = timesX(term);
        }
        return product;
    }
}
