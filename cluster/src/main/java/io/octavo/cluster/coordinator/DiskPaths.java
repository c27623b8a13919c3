package io.octavo.cluster.coordinator;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** What the file system says about the paths of disks. */
final class DiskPaths {
    private DiskPaths() {}

    /** Refuses paths that are one folder, by whatever names, or that lie within each other. */
    static void requireSeparate(List<Path> paths) {
        if (paths.isEmpty()) {
            throw new StartRefusedException("No disk is given: name at least one folder");
        }
        List<Path> real = paths.stream().map(DiskPaths::resolved).toList();
        for (int inner = 0; inner < paths.size(); inner++) {
            for (int outer = 0; outer < paths.size(); outer++) {
                if (inner != outer && real.get(inner).startsWith(real.get(outer))) {
                    String problem = real.get(inner).equals(real.get(outer))
                            ? "%s and %s are the same folder: give each disk once"
                            : "%s lies inside %s: give folders that are apart from each other";
                    throw new StartRefusedException(problem.formatted(paths.get(inner), paths.get(outer)));
                }
            }
        }
    }

    /** Drops every "." but keeps "..", whose meaning depends on the links before it. */
    static Path absolute(Path path) {
        Path absolute = path.toAbsolutePath();
        Path plain = requireNonNull(absolute.getRoot());
        for (Path name : absolute) {
            plain = name.toString().equals(".") ? plain : plain.resolve(name);
        }
        return plain;
    }

    static boolean shareDevice(List<Path> paths) {
        return paths.stream().map(DiskPaths::device).distinct().count() < paths.size();
    }

    /** Follows the links in as much of a path as can be reached. */
    static Path resolved(Path path) {
        try {
            return path.toRealPath();
        } catch (IOException _) {
            Path parent = path.getParent();
            return parent == null
                    ? path
                    : resolved(parent).resolve(path.getFileName()).normalize();
        }
    }

    /** Where devices cannot be told apart, all paths under one root count as sharing one. */
    private static Object device(Path path) {
        try {
            return Files.getAttribute(path, "unix:dev");
        } catch (IOException | UnsupportedOperationException _) {
            return String.valueOf(path.getRoot());
        }
    }
}
