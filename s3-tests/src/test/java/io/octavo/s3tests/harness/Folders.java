package io.octavo.s3tests.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Measures, compares and empties trees of files. */
public final class Folders {
    private Folders() {}

    public static List<Path> files(Path folder) throws IOException {
        return tree(folder).stream().filter(Files::isRegularFile).toList();
    }

    public static long size(Path folder) throws IOException {
        long bytes = 0;
        for (Path file : files(folder)) {
            bytes += Files.size(file);
        }
        return bytes;
    }

    /** The folder and all that is in it, by relative path, with a hash of each file. Empty if there is no folder. */
    public static Map<Path, String> fingerprint(Path folder) throws IOException {
        Map<Path, String> hashes = new TreeMap<>();
        for (Path path : tree(folder)) {
            hashes.put(
                    folder.relativize(path),
                    Files.isDirectory(path) ? "folder" : Content.md5Hex(Files.readAllBytes(path)));
        }
        return hashes;
    }

    public static void empty(Path folder) throws IOException {
        for (Path path : tree(folder).reversed()) {
            if (!path.equals(folder)) {
                Files.delete(path);
            }
        }
    }

    private static List<Path> tree(Path folder) throws IOException {
        if (!Files.exists(folder)) {
            return List.of();
        }
        try (Stream<Path> paths = Files.walk(folder)) {
            return paths.toList();
        }
    }
}
