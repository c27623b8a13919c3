package io.octavo.cluster.secret;

/** The geometry of encrypted bytes. One request's bytes are cut into frames, all full but the last. */
public final class FrameSizes {
    public static final int PLAIN_BYTES = 64 << 10;
    public static final int OVERHEAD_BYTES = 32;
    public static final int STORED_BYTES = PLAIN_BYTES + OVERHEAD_BYTES;

    private FrameSizes() {}

    public static long stored(long plainLength) {
        return plainLength + OVERHEAD_BYTES * Math.ceilDiv(plainLength, PLAIN_BYTES);
    }

    public static long plain(long storedLength) {
        return storedLength - OVERHEAD_BYTES * Math.ceilDiv(storedLength, STORED_BYTES);
    }
}
