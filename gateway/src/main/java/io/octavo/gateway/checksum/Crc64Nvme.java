package io.octavo.gateway.checksum;

import io.octavo.storage.bytes.Bytes;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** CRC-64/NVME, which the JDK lacks, sixteen bytes at a step. */
final class Crc64Nvme implements Hasher {
    private static final int STEP = 16;
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    /** At {@code 256 * n + b}, what the byte b adds to the remainder when n bytes follow it. */
    private static final long[] TABLE = table();

    private long remainder = -1;

    private static long[] table() {
        long[] table = new long[256 * STEP];
        for (int i = 0; i < table.length; i++) {
            long entry = i < 256 ? i : table[i - 256];
            for (int bit = 0; bit < Byte.SIZE; bit++) {
                entry = CrcPolynomial.CRC64NVME.timesX(entry);
            }
            table[i] = entry;
        }
        return table;
    }

    @Override
    public void update(Bytes bytes) {
        byte[] array = bytes.array();
        int position = bytes.offset();
        int end = position + bytes.length();
        long crc = remainder;
        for (; position <= end - STEP; position += STEP) {
            crc = fold((long) WORDS.get(array, position + 8), 0)
                    ^ fold(crc ^ (long) WORDS.get(array, position), 8 * 256);
        }
        for (; position < end; position++) {
            crc = TABLE[(int) (crc ^ array[position]) & 0xFF] ^ (crc >>> 8);
        }
        remainder = crc;
    }

    private static long fold(long word, int base) {
        int low = (int) word;
        int high = (int) (word >>> 32);
        return (TABLE[base + 7 * 256 + (low & 0xFF)] ^ TABLE[base + 6 * 256 + ((low >>> 8) & 0xFF)])
                ^ (TABLE[base + 5 * 256 + ((low >>> 16) & 0xFF)] ^ TABLE[base + 4 * 256 + (low >>> 24)])
                ^ (TABLE[base + 3 * 256 + (high & 0xFF)] ^ TABLE[base + 2 * 256 + ((high >>> 8) & 0xFF)])
                ^ (TABLE[base + 256 + ((high >>> 16) & 0xFF)] ^ TABLE[base + (high >>> 24)]);
    }

    @Override
    public Bytes finish() {
        return Bytes.wrap(ByteBuffer.allocate(8).putLong(~remainder).array());
    }
}
