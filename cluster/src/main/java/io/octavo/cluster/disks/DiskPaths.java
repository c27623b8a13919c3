package io.octavo.cluster.disks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** What the file system says about the paths of disks. */
public final class DiskPaths {
    private DiskPaths() {}

    /** What is wrong with paths that are one folder, by whatever names, or that lie within each other. */
    public static Optional<String> overlap(List<Path> paths) {
        List<Path> real = paths.stream().map(DiskPaths::resolved).toList();
        for (int inner = 0; inner < paths.size(); inner++) {
            for (int outer = 0; outer < paths.size(); outer++) {
                if (inner != outer && real.get(inner).startsWith(real.get(outer))) {
                    String problem = real.get(inner).equals(real.get(outer))
                            ? "%s and %s are the same folder: give each disk once"
                            : "%s lies inside %s: give folders that are apart from each other";
                    return Optional.of(problem.formatted(paths.get(inner), paths.get(outer)));
                }
            }
        }
        return Optional.empty();
    }

    /** Drops every "." but keeps "..", whose meaning depends on the links before it. */
    public static Path absolute(Path path) {
        Path absolute = path.toAbsolutePath();
        Path plain = requireNonNull(absolute.getRoot());
        for (Path name : absolute) {
            plain = name.toString().equals(".") ? plain : plain.resolve(name);
        }
        return plain;
    }

    /** Follows the links in as much of a path as can be reached. */
    public static Path resolved(Path path) {
        try {
            return path.toRealPath();
        } catch (IOException _) {
            Path parent = path.getParent();
            return parent == null
                    ? path
                    : resolved(parent).resolve(path.getFileName()).normalize();
        }
    }
}
