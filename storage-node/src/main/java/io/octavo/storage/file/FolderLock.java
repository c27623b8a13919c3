package io.octavo.storage.file;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a folder for one user. A lock on a file in it shuts out other processes. POSIX drops that lock when its process
 * closes any descriptor of the file, so a second user in this JVM must be turned away before it opens the file: the
 * JVM's own table of locks does that, given a shared lock on the folder itself.
 */
final class FolderLock {
    static final String FILE_NAME = "octavo.lock";

    private final Path folder;
    private final Path file;
    private @Nullable FileChannel againstThisProcess;
    private @Nullable FileChannel againstOthers;
    private volatile @Nullable Object fileKey;

    FolderLock(Path folder) {
        this.folder = folder;
        file = folder.resolve(FILE_NAME);
    }

    /** Locks as much as exists of the folder and the file. */
    synchronized boolean tryLock(boolean createFile) throws IOException {
        if (againstThisProcess == null && Files.exists(folder)) {
            againstThisProcess = locked(FileChannel.open(folder), true);
            if (againstThisProcess == null) {
                return false;
            }
        }
        if (againstThisProcess != null && againstOthers == null && (createFile || Files.exists(file))) {
            againstOthers = locked(FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE), false);
            if (againstOthers == null) {
                release();
                return false;
            }
            fileKey = currentFileKey();
        }
        return true;
    }

    /** The open descriptor keeps the file's inode from being reused, so an equal key means the same file. */
    boolean isInPlace() throws IOException {
        try {
            return currentFileKey().equals(fileKey);
        } catch (NoSuchFileException _) {
            return false;
        }
    }

    synchronized void release() throws IOException {
        try (FileChannel _ = againstThisProcess;
                FileChannel _ = againstOthers) {
            againstThisProcess = null;
            againstOthers = null;
            fileKey = null;
        }
    }

    private Object currentFileKey() throws IOException {
        return Files.readAttributes(file, BasicFileAttributes.class).fileKey();
    }

    private static @Nullable FileChannel locked(FileChannel channel, boolean shared) throws IOException {
        boolean held = false;
        try {
            held = channel.tryLock(0, 1, shared) != null;
            return held ? channel : null;
        } catch (OverlappingFileLockException _) {
            return null;
        } finally {
            if (!held) {
                channel.close();
            }
        }
    }
}
