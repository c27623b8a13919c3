package io.octavo.cluster.blake3;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.nio.ByteBuffer;
import java.util.HexFormat;

/** A BLAKE3 hash, or the chaining value of a subtree: 32 bytes, as four big-endian words. */
public record Hash(long first, long second, long third, long fourth) {
    public static final int BYTES = 32;

    public static Hash of(Bytes bytes) {
        if (bytes.length() != BYTES) {
            throw new IllegalArgumentException("a BLAKE3 hash has 32 bytes, not " + bytes.length());
        }
        ByteBuffer words = ByteBuffer.wrap(bytes.array(), bytes.offset(), BYTES);
        return new Hash(words.getLong(), words.getLong(), words.getLong(), words.getLong());
    }

    /** Reads what {@link #toString} or b3sum prints. Throws {@link IllegalArgumentException} for anything else. */
    public static Hash parse(String hex) {
        if (hex.length() != 2 * BYTES || !hex.chars().allMatch(HexFormat::isHexDigit)) {
            throw new IllegalArgumentException("a BLAKE3 hash is 64 hexadecimal digits");
        }
        return of(Bytes.wrap(HexFormat.of().parseHex(hex)));
    }

    public static Hash decode(Decoder in) {
        return of(in.raw(BYTES));
    }

    public void encode(Encoder out) {
        out.raw(bytes());
    }

    public Bytes bytes() {
        return Bytes.wrap(ByteBuffer.allocate(BYTES)
                .putLong(first)
                .putLong(second)
                .putLong(third)
                .putLong(fourth)
                .array());
    }

    @Override
    public String toString() {
        return HexFormat.of().formatHex(bytes().toArray());
    }
}
