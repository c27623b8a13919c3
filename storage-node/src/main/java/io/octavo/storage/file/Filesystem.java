package io.octavo.storage.file;

import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;

/** Measures the filesystem that a folder lies on. */
public final class Filesystem {
    private static final long MIB = 1 << 20;
    private static final boolean AS_ROOT = "root".equals(System.getProperty("user.name"));

    private final FileStore store;

    public Filesystem(Path folder) throws IOException {
        store = Files.getFileStore(folder);
    }

    /**
     * Root may write to blocks that do not count as usable, and those are what ballast turns into once root has filled an
     * ext4. A little of them counts as free, short of the fiftieth, or 16 MiB, that ext4 keeps even from root.
     */
    public Medium.Space space() throws IOException {
        long total = store.getTotalSpace();
        long usable = store.getUsableSpace();
        long forRoot = AS_ROOT ? store.getUnallocatedSpace() - usable - Math.min(total / 50, 16 * MIB) : 0;
        return new Medium.Space(total, usable + Math.clamp(forRoot, 0, Math.min(total / 64, 64 * MIB)));
    }
}
