package io.octavo.storage.file;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
import java.util.SplittableRandom;

/**
 * A file that only takes up room, so that a disk has some to give itself when another program has filled its device. For
 * one thread at a time.
 */
public final class Ballast {
    static final String FILE_NAME = "ballast";

    private static final int PIECE_BYTES = 64 << 10;

    private final Medium medium;
    private volatile long bytes;

    public Ballast(Medium medium) throws IOException {
        this.medium = medium;
        try {
            bytes = medium.length(FILE_NAME);
        } catch (NoSuchFileException _) {
            bytes = 0;
        }
    }

    /** For any thread. */
    public long bytes() {
        return bytes;
    }

    /** Grows in whole pieces, as far as the device allows. The bytes are random, which no filesystem compresses. */
    public void growTo(long wanted) throws IOException {
        try {
            for (long end = bytes; end + PIECE_BYTES <= wanted; end = bytes) {
                if (end == 0) {
                    medium.create(FILE_NAME);
                }
                byte[] piece = new byte[PIECE_BYTES];
                new SplittableRandom(end).nextBytes(piece);
                medium.write(FILE_NAME, end, ByteBuffer.wrap(piece));
                bytes = end + PIECE_BYTES;
            }
        } catch (NoSpaceException _) {
            // The next call goes on from the last whole piece.
        } catch (NoSuchFileException _) {
            bytes = 0;
        }
    }

    /** Returns whether any room was given up. */
    public boolean shrinkTo(long kept) throws IOException {
        if (bytes <= kept) {
            return false;
        }
        try {
            medium.truncate(FILE_NAME, kept);
            bytes = kept;
            // A filesystem with a journal hands the blocks out again only once that is committed.
            medium.sync(FILE_NAME);
        } catch (NoSuchFileException _) {
            bytes = 0;
        }
        return true;
    }
}
