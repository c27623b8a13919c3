package io.octavo.storage.volume;

import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * A fixed run of bytes. A write survives a power cut only once it is synced; before that, each of its 512-byte sectors
 * may or may not. Every method may block, and is safe for many threads.
 */
public interface Device {
    /** Shuts other users out, and changes nothing. False if one is there. */
    boolean lock() throws IOException;

    /** Whether this is still the device that was locked. */
    boolean isInPlace() throws IOException;

    long size() throws IOException;

    /** Fills the buffer, or fails. */
    void read(long position, ByteBuffer target) throws IOException;

    void write(long position, ByteBuffer source) throws IOException;

    void sync() throws IOException;

    void release() throws IOException;
}
