package io.octavo.s3tests.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/** Seeded bytes for objects, and their digests. */
public final class Content {
    public static final int KIB = 1024;
    public static final int MIB = 1024 * KIB;

    /** S3's least size for any upload part but the last. */
    public static final int UPLOAD_PART = 5 * MIB;

    /** Sizes on both sides of a block, of the limit for riding in the journal, and of a blob. */
    public static final List<Integer> THRESHOLD_SIZES =
            List.of(0, 1, 4095, 4097, 16 * KIB, 16 * KIB + 1, 300_001, 4 * MIB - 1, 4 * MIB, 4 * MIB + 1);

    private Content() {}

    public static byte[] random(long seed, int size) {
        byte[] bytes = new byte[size];
        new SplittableRandom(seed).nextBytes(bytes);
        return bytes;
    }

    public static byte[] concat(byte[]... pieces) {
        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        Stream.of(pieces).forEach(whole::writeBytes);
        return whole.toByteArray();
    }

    public static byte[] digest(String algorithm, byte[] bytes) {
        try {
            return MessageDigest.getInstance(algorithm).digest(bytes);
        } catch (GeneralSecurityException e) {
            throw new IllegalArgumentException(algorithm, e);
        }
    }

    public static byte[] crc32(byte[] bytes) {
        CRC32 crc = new CRC32();
        crc.update(bytes);
        return ByteBuffer.allocate(4).putInt((int) crc.getValue()).array();
    }

    public static String base64(byte[] bytes) {
        return Base64.getEncoder().encodeToString(bytes);
    }

    public static String md5Hex(byte[] bytes) {
        return HexFormat.of().formatHex(digest("MD5", bytes));
    }

    public static String etag(byte[] bytes) {
        return '"' + md5Hex(bytes) + '"';
    }

    /** Compares without printing megabytes when they differ. */
    public static void assertSameBytes(byte[] actual, byte[] expected) {
        assertThat(Arrays.mismatch(actual, expected))
                .as("first difference between the %d bytes read and the %d written", actual.length, expected.length)
                .isEqualTo(-1);
    }
}
