package io.octavo.storage.file;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;

/**
 * A flat set of named files. Every method may block, and is safe for many threads. A write survives a power cut only
 * once its file is synced; a creation or a deletion only once the folder is. A missing file is a {@link
 * java.nio.file.NoSuchFileException}, and a lack of space a {@link NoSpaceException}.
 */
public interface Medium {
    /** Shuts other users out, as far as that is possible without changing anything. False if one is there. */
    boolean lock() throws IOException;

    /** Creates what a complete lock needs, and takes it. Follows {@link #lock} and precedes every change. */
    boolean claim() throws IOException;

    /** Whether the medium is still the one that was claimed: neither emptied nor replaced. */
    boolean isInPlace() throws IOException;

    /** Whether there is such a place at all. Claiming creates it. */
    boolean exists();

    /** The names in order, without those that the medium keeps for itself. */
    List<String> list() throws IOException;

    /** Creates an empty file, in place of any other of that name. */
    void create(String name) throws IOException;

    /** Deletes a file if it is there. */
    void delete(String name) throws IOException;

    long length(String name) throws IOException;

    /** Fills the buffer, or as much of it as the file has bytes for. */
    void read(String name, long position, ByteBuffer target) throws IOException;

    /** Fills a direct buffer if that takes no wait for the device, and says whether it has. Never blocks. */
    default boolean readAtOnce(String name, long position, ByteBuffer target) throws IOException {
        return false;
    }

    /**
     * Says that many small synced writes will follow from this position on, where the file holds nothing of value. The
     * medium may fill a stretch with zeros, if that makes them faster.
     *
     * @return how far it has looked ahead
     */
    default long prepare(String name, long position) throws IOException {
        return Long.MAX_VALUE;
    }

    void write(String name, long position, ByteBuffer source) throws IOException;

    void truncate(String name, long length) throws IOException;

    void sync(String name) throws IOException;

    void syncFolder() throws IOException;

    Space space() throws IOException;

    /** Whether other programs can take its free space. */
    boolean isShared();

    /** Where a table of this name can be kept. */
    Path tableFolder(String name);

    /** Closes the files and gives up the lock. */
    void release() throws IOException;

    /** The size of the device, and what is left of it for all who share it. */
    record Space(long totalBytes, long freeBytes) {}
}
