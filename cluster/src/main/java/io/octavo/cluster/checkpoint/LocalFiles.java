package io.octavo.cluster.checkpoint;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.TableException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;

/** The file operations of a checkpoint. Nothing is synced: the local files are a cache, and are checked before reuse. */
final class LocalFiles {
    /** The JDK keeps a native buffer of the size of a thread's largest transfer. */
    private static final int TRANSFER_BYTES = 64 << 10;

    private LocalFiles() {}

    static List<Path> list(Path folder) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        } catch (IOException failure) {
            throw new TableException("cannot list " + folder, failure);
        }
    }

    static long size(Path path) {
        try {
            return Files.size(path);
        } catch (IOException failure) {
            throw new TableException("cannot read " + path, failure);
        }
    }

    /** Fewer bytes than asked for where the file ends. */
    static Bytes read(Path path, long offset, int length) {
        try (InputStream in = Files.newInputStream(path)) {
            byte[] bytes = new byte[Math.clamp(Files.size(path) - offset, 0, length)];
            in.skipNBytes(bytes.length == 0 ? 0 : offset);
            for (int done = 0; done < bytes.length; done += TRANSFER_BYTES) {
                int count = Math.min(TRANSFER_BYTES, bytes.length - done);
                if (in.readNBytes(bytes, done, count) < count) {
                    throw new IOException("the file shrank");
                }
            }
            return Bytes.wrap(bytes);
        } catch (IOException failure) {
            throw new TableException("cannot read " + path, failure);
        }
    }

    static void append(Path path, List<Bytes> slices) {
        try (OutputStream out = Files.newOutputStream(path, StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
            for (Bytes slice : slices) {
                for (int done = 0; done < slice.length(); done += TRANSFER_BYTES) {
                    out.write(slice.array(), slice.offset() + done, Math.min(TRANSFER_BYTES, slice.length() - done));
                }
            }
        } catch (IOException failure) {
            throw new TableException("cannot write " + path, failure);
        }
    }

    static void createFolder(Path folder) {
        try {
            Files.createDirectories(folder);
        } catch (IOException failure) {
            throw new TableException("cannot create " + folder, failure);
        }
    }

    static void delete(Path path) {
        try {
            Files.delete(path);
        } catch (IOException failure) {
            throw new TableException("cannot remove " + path, failure);
        }
    }
}
