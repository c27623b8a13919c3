package io.octavo.s3tests.clients;

import static io.octavo.s3tests.harness.Content.MIB;

import io.octavo.s3tests.harness.Content;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** A folder to sync: awkward names, an empty file, and one that every client sends in upload parts. */
final class SampleTree {
    static final String AWKWARD_NAME = "docs/a b+c&d=e;f%20(1).txt";

    private static final Map<String, Integer> SIZES = Map.of(
            "empty",
            0,
            "README.md",
            700,
            AWKWARD_NAME,
            20_000,
            "docs/deep/er/<tag>~'#.bin",
            300_000,
            "large.bin",
            16 * MIB + 3);

    private SampleTree() {}

    static Path write(Path folder) throws IOException {
        for (String name : SIZES.keySet()) {
            Path file = folder.resolve(name);
            Files.createDirectories(file.getParent());
            Files.write(file, bytes(name));
            // S3 reports whole seconds, so a file written in the second of its upload can look newer than its copy.
            Files.setLastModifiedTime(file, FileTime.from(Instant.parse("2020-01-01T00:00:00Z")));
        }
        return folder;
    }

    static byte[] bytes(String name) {
        return Content.random(name.hashCode(), SIZES.get(name));
    }

    static List<String> keys(String prefix) {
        return SIZES.keySet().stream().sorted().map(name -> prefix + name).toList();
    }
}
