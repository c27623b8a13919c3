package io.octavo.gateway.encryption;

import io.octavo.cluster.secret.FrameSizes;
import io.octavo.storage.bytes.Bytes;
import java.util.Objects;
import java.util.function.Consumer;

/** Cuts the bytes of one request into frames. */
final class Encryptor {
    private final FrameCipher cipher;
    private final int partNumber;
    private final Consumer<Bytes> sink;
    private final byte[] frame;
    private int filled;
    private long index;

    /**
     * Starts at the first frame.
     *
     * @param length the most bytes that will come, or -1
     * @param sink must copy what it wants to keep
     */
    Encryptor(Bytes dataKey, Bytes salt, int partNumber, long length, Consumer<Bytes> sink) {
        this.cipher = new FrameCipher(dataKey);
        this.partNumber = partNumber;
        this.sink = sink;
        int capacity = length < 0 ? FrameSizes.PLAIN_BYTES : (int) Math.min(length, FrameSizes.PLAIN_BYTES);
        frame = new byte[capacity + FrameSizes.OVERHEAD_BYTES];
        salt.copyTo(frame, 0);
    }

    void write(Bytes bytes) {
        for (Bytes rest = bytes; !rest.isEmpty(); ) {
            int count = Math.min(rest.length(), FrameSizes.PLAIN_BYTES - filled);
            Objects.checkFromIndexSize(filled, count, frame.length - FrameSizes.OVERHEAD_BYTES);
            rest.slice(0, count).copyTo(frame, FrameCipher.SALT_BYTES + filled);
            rest = rest.sliceFrom(count);
            filled += count;
            if (filled == FrameSizes.PLAIN_BYTES) {
                emit();
            }
        }
    }

    void finish() {
        if (filled > 0) {
            emit();
        }
    }

    private void emit() {
        sink.accept(cipher.encrypt(frame, filled, partNumber, index++));
        filled = 0;
    }
}
