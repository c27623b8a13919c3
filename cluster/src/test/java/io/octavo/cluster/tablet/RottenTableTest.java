package io.octavo.cluster.tablet;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.erasure.Species;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.table.RocksTables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Until a checkpoint holds a file of the local table, the journal has the only sound copy of its rows. */
class RottenTableTest {
    private final Map<String, String> rows = new TreeMap<>();

    @TempDir
    Path folder;

    enum Rot {
        IN_A_NEW_FILE_OF_ROWS,
        IN_THE_LIST_OF_FILES,
        /** RocksDB takes this for a write that a crash cut off, and opens without the newest file. */
        ZEROS_END_THE_LIST_OF_FILES
    }

    @ParameterizedTest
    @EnumSource
    void damageEndsTheGenerationInsteadOfGettingIntoACheckpoint(Rot rot) throws IOException {
        TabletRig rig = new TabletRig(1, Species.BLOCK_4_2, folder);
        try (RocksTables tables = new RocksTables(8 << 20)) {
            TabletServices services = rig.newProcess(tables);
            Path table = services.folderOf(TabletRig.ID).resolve("table");
            Tablet first = rig.scheduler.await(Tablet.boot(services, TabletRig.ID));
            write(rig, first, "early");
            rig.scheduler.await(first.checkpoint());
            Set<BlobId> stored = rig.blobs(Channel.CHECKPOINTS);
            int listedBytes = (int) Files.size(newest(table, "MANIFEST-.*"));
            write(rig, first, "late");
            first.export(folder.resolve("flushed"));

            Path file = newest(table, rot == Rot.IN_A_NEW_FILE_OF_ROWS ? ".*\\.sst" : "MANIFEST-.*");
            byte[] bytes = Files.readAllBytes(file);
            switch (rot) {
                case IN_A_NEW_FILE_OF_ROWS -> bytes[bytes.length / 2] ^= 1;
                case IN_THE_LIST_OF_FILES -> bytes[listedBytes - 1] ^= 1;
                case ZEROS_END_THE_LIST_OF_FILES -> Arrays.fill(bytes, listedBytes, bytes.length, (byte) 0);
            }
            Files.write(file, bytes);
            rig.scheduler.await(first.checkpoint().handle((_, _) -> first));
            boolean ended = first.ended().isDone();
            Set<BlobId> storedAfterwards = rig.blobs(Channel.CHECKPOINTS);
            stop(rig, first);

            Tablet second = rig.scheduler.await(Tablet.boot(services, TabletRig.ID));
            try {
                rig.scheduler.await(second.checkpoint());
                assertThat(TabletRig.contents(second)).hasSameSizeAs(rows).isEqualTo(rows);
            } finally {
                stop(rig, second);
            }
            assertThat(ended).isTrue();
            assertThat(storedAfterwards).isEqualTo(stored);
        }
    }

    private void write(TabletRig rig, Tablet tablet, String prefix) {
        rig.scheduler.await(tablet.change(change -> {
            for (int number = 0; number < 1000; number++) {
                rows.put(prefix + number, "value " + number);
                change.put(Bytes.utf8(prefix + number), Bytes.utf8("value " + number));
            }
            return prefix;
        }));
    }

    private static void stop(TabletRig rig, Tablet tablet) {
        tablet.stop("the test is done with it");
        rig.scheduler.await(tablet.closed());
    }

    private static Path newest(Path table, String pattern) throws IOException {
        try (Stream<Path> files = Files.list(table)) {
            return files.filter(file -> file.getFileName().toString().matches(pattern))
                    .max(Comparator.naturalOrder())
                    .orElseThrow();
        }
    }
}
