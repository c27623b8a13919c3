package io.octavo.storage.table;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.rocksdb.NativeLibraryLoader;
import org.rocksdb.RocksDB;

/** Loads RocksDB's native code, which has to be copied out of its jar first. */
final class NativeLibrary {
    private NativeLibrary() {}

    /** Memory stands in for a temporary folder that is full, which it may be together with the disks. */
    static void load() {
        try {
            loadThrough(Path.of(System.getProperty("java.io.tmpdir")));
        } catch (IOException | UnsatisfiedLinkError failure) {
            try {
                loadThrough(Path.of("/dev/shm"));
            } catch (IOException | UnsatisfiedLinkError second) {
                failure.addSuppressed(second);
                throw new TableException(
                        "RocksDB needs a temporary folder from which code may run;"
                                + " name one with OCTAVO_JAVA_OPTS=-Djava.io.tmpdir=DIR. It has failed with",
                        failure);
            }
        }
        RocksDB.loadLibrary();
    }

    /** The copy goes at once, so that a process that is killed leaves none behind. */
    private static void loadThrough(Path parent) throws IOException {
        Path folder = Files.createTempDirectory(parent, "octavo-");
        try {
            NativeLibraryLoader.getInstance().loadLibrary(folder.toString());
        } finally {
            try (Stream<Path> copies = Files.list(folder)) {
                for (Path copy : copies.toList()) {
                    Files.delete(copy);
                }
            }
            Files.delete(folder);
        }
    }
}
