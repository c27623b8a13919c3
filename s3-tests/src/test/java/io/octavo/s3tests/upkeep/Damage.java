package io.octavo.s3tests.upkeep;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Harms the segments of a disk in place. */
final class Damage {
    private Damage() {}

    /** Flips one bit in every so many bytes, from an offset on. */
    static void rot(Path disk, int from, int stride) throws IOException {
        int flipped = 0;
        for (Path segment : segments(disk)) {
            try (RandomAccessFile file = new RandomAccessFile(segment.toFile(), "rw")) {
                for (long at = from; at < file.length(); at += stride) {
                    file.seek(at);
                    int old = file.read();
                    file.seek(at);
                    file.write(old ^ 1);
                    flipped++;
                }
            }
        }
        assertThat(flipped).isPositive();
    }

    static List<Path> segments(Path disk) throws IOException {
        try (Stream<Path> files = Files.list(disk)) {
            return files.filter(file -> file.getFileName().toString().endsWith(".segment"))
                    .toList();
        }
    }
}
