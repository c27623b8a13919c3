package io.octavo.cluster.journal;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.octavo.cluster.checkpoint.Manifest;
import io.octavo.storage.sim.RoundTrip;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;

class JournalFuzzTest {
    private static final Path GOLDEN = Path.of("src/test/resources/golden");

    /** A boot loads the fresh bytes at the addresses that the entry gives. */
    @MethodSource("entrySeeds")
    @FuzzTest(maxDuration = "1m")
    void entries(byte[] input) {
        RoundTrip.check(input, Entry::decode, Entry::encode).ifPresent(entry -> {
            long end = entry.bookmarks().freshEnd();
            assertThat(0 <= entry.freshStart() && entry.freshStart() <= end).isTrue();
            assertThat(entry.bookmarks().flushedEnd()).isBetween(0L, end);
        });
    }

    /** A boot writes each file under the name that the manifest gives. */
    @MethodSource("manifestSeeds")
    @FuzzTest(maxDuration = "1m")
    void manifests(byte[] input) {
        RoundTrip.check(input, Manifest::decode, Manifest::encode).ifPresent(manifest -> {
            List<Path> paths = manifest.files().stream()
                    .map(file -> GOLDEN.resolve(file.name()).normalize())
                    .toList();
            assertThat(paths).doesNotHaveDuplicates().allMatch(path -> GOLDEN.equals(path.getParent()));
        });
    }

    static Stream<byte[]> entrySeeds() throws IOException {
        return Stream.of(Files.readAllBytes(GOLDEN.resolve("journal-entry-v1.bin")));
    }

    static Stream<byte[]> manifestSeeds() throws IOException {
        return Stream.of(Files.readAllBytes(GOLDEN.resolve("checkpoint-manifest-v1.bin")));
    }
}
