package io.octavo.gateway.bench;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.SplittableRandom;

/** The bytes of one object, made from its seed as they are read. No server can compress or deduplicate them. */
final class Noise extends InputStream {
    private static final int CHUNK_BYTES_MAX = 16 << 10;

    private final SplittableRandom random;
    private final ByteBuffer chunk;
    private long left;

    Noise(long seed, long length) {
        random = new SplittableRandom(seed);
        left = length;
        chunk = ByteBuffer.allocate((int) Math.min(CHUNK_BYTES_MAX, (length / Long.BYTES + 1) * Long.BYTES))
                .limit(0);
    }

    /** Whether the stream has exactly the bytes that are left here. */
    boolean matches(InputStream actual) throws IOException {
        byte[] got = new byte[chunk.capacity()];
        while (fill()) {
            int count = chunk.remaining();
            if (actual.readNBytes(got, 0, count) < count
                    || !Arrays.equals(got, 0, count, chunk.array(), chunk.position(), chunk.limit())) {
                return false;
            }
            chunk.position(chunk.limit());
        }
        return actual.read() < 0;
    }

    @Override
    public int read() {
        return fill() ? chunk.get() & 0xFF : -1;
    }

    @Override
    public int read(byte[] target, int offset, int length) {
        if (length > 0 && !fill()) {
            return -1;
        }
        int count = Math.min(length, chunk.remaining());
        chunk.get(target, offset, count);
        return count;
    }

    private boolean fill() {
        if (!chunk.hasRemaining() && left > 0) {
            chunk.clear();
            while (chunk.hasRemaining()) {
                chunk.putLong(random.nextLong());
            }
            chunk.clear().limit((int) Math.min(left, chunk.capacity()));
            left -= chunk.limit();
        }
        return chunk.hasRemaining();
    }
}
