package io.octavo.s3tests.harness;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Measures, compares and empties trees of files. */
public final class Folders {
    private Folders() {}

    public static List<Path> files(Path folder) throws IOException {
        return tree(folder).stream().filter(Files::isRegularFile).toList();
    }

    public static long size(Path folder) throws IOException {
        long bytes = 0;
        for (Path file : files(folder)) {
            bytes += file.toFile().length();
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
                Files.deleteIfExists(path);
            }
        }
    }

    /** A running server may delete a file at any moment, which then just is not there. */
    private static List<Path> tree(Path path) throws IOException {
        List<Path> all = new ArrayList<>(Files.exists(path) ? List.of(path) : List.of());
        if (Files.isDirectory(path)) {
            try (DirectoryStream<Path> children = Files.newDirectoryStream(path)) {
                for (Path child : children) {
                    all.addAll(tree(child));
                }
            } catch (NoSuchFileException _) {
                return List.of();
            }
        }
        return all;
    }
}
