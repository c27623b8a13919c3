package io.octavo.storage.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.sim.MemoryTables;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds RocksDB and its simulated stand-in to the same contract. */
class TablesTest {
    private final RocksTables rocks = new RocksTables(8 << 20);

    @TempDir
    Path root;

    @AfterEach
    void close() {
        rocks.close();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void showsSnapshotsAndCursorsTheRowsOfTheirMoment(boolean real) {
        try (Table table = tables(real).open(root.resolve("table"))) {
            table.write(List.of(set("a1"), set("b1"), set("b2"), set("c1")));
            try (Table.Snapshot snapshot = table.snapshot();
                    Cursor cursor = table.scan(Bytes.utf8("b"))) {
                table.write(List.of(set("b3"), new Mutation(Bytes.utf8("b1"), null)));

                assertThat(keys(cursor)).containsExactly("b1", "b2");
                cursor.seek(Bytes.utf8("b11"));
                assertThat(keys(cursor)).containsExactly("b2");
                assertThat(snapshot.get(Bytes.utf8("b1"))).isEqualTo(Bytes.utf8("B1"));
                assertThat(table.get(Bytes.utf8("b1"))).isNull();
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void measuresRowsBeforeCompression(boolean real) {
        try (Table table = tables(real).open(root.resolve("table"))) {
            table.write(IntStream.range(0, 10_000)
                    .mapToObj(number -> set("%050d".formatted(number)))
                    .toList());
            assertThat(table.rowBytes()).isGreaterThanOrEqualTo(1_000_000);

            table.flush();
            assertThat(table.rowBytes()).isBetween(1_000_000L, 1_300_000L);
        }
    }

    /** A named pipe in the place of the next file blocks whoever opens it, as a disk that hangs does. */
    @Test
    void aFlushThatHangsHoldsUpNoOtherTable() throws IOException, InterruptedException {
        try (Table stuck = rocks.open(root.resolve("stuck"));
                Table other = rocks.open(root.resolve("other"))) {
            List<String> pipes = IntStream.range(8, 30)
                    .mapToObj(number ->
                            root.resolve("stuck/%06d.sst".formatted(number)).toString())
                    .toList();
            assertThat(new ProcessBuilder(Stream.concat(Stream.of("mkfifo"), pipes.stream())
                                    .toList())
                            .start()
                            .waitFor())
                    .isZero();
            stuck.write(List.of(set("a1")));
            CompletableFuture<Void> hanging =
                    CompletableFuture.runAsync(stuck::flush, task -> new Thread(task).start());
            List<RandomAccessFile> readers = new ArrayList<>();
            try {
                CompletableFuture<Void> others = CompletableFuture.runAsync(
                        () -> IntStream.range(0, 20).forEach(_ -> {
                            other.write(List.of(set("b1")));
                            other.flush();
                        }),
                        task -> new Thread(task).start());
                assertThat(others).succeedsWithin(Duration.ofMinutes(1));
                assertThat(hanging).isNotDone();
            } finally {
                for (String pipe : pipes) {
                    readers.add(new RandomAccessFile(pipe, "rw"));
                }
                hanging.exceptionally(_ -> null).join();
                for (RandomAccessFile reader : readers) {
                    reader.close();
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void opensAnExportAsACopyAndForgetsWhatIsDestroyed(boolean real) {
        Tables tables = tables(real);
        Path copy = root.resolve("copy");
        try (Table table = tables.open(root.resolve("table"))) {
            table.write(List.of(set("a1")));
            table.export(copy);
            table.write(List.of(set("a2")));
        }

        assertThat(copy.toFile().list()).anyMatch(tables::isImmutable);
        assertThat(keysIn(tables, copy)).containsExactly("a1");
        assertThat(keysIn(tables, root.resolve("table"))).containsExactly("a1", "a2");
        tables.destroy(copy);
        assertThat(keysIn(tables, copy)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void findsDamageInAnyPartOfAnExportedFile(boolean real) throws IOException {
        Tables tables = tables(real);
        Path export = root.resolve("export");
        try (Table table = tables.open(root.resolve("table"))) {
            table.write(IntStream.range(0, 1000).mapToObj(i -> set("a" + i)).toList());
            table.export(export);
        }
        String[] names = export.toFile().list();
        Path file = export.resolve(
                Stream.of(names).filter(tables::isImmutable).findFirst().orElseThrow());
        byte[] sound = Files.readAllBytes(file);
        tables.verifyFile(file);
        tables.verifyListing(export);
        assertThat(export.toFile().list()).containsExactlyInAnyOrder(names);

        for (int offset = sound.length - 1; offset >= 0; offset -= 97) {
            byte[] damaged = sound.clone();
            damaged[offset] ^= 1;
            Files.write(file, damaged);
            assertThatThrownBy(() -> tables.verifyFile(file), "byte %d of %d", offset, sound.length)
                    .isInstanceOf(TableException.class);
        }
        Files.delete(file);
        assertThatThrownBy(() -> tables.verifyListing(export)).isInstanceOf(TableException.class);
    }

    /** A flush or a compaction that ends during an export must not look like damage. */
    @Test
    void anExportOfABusyTableIsSound() {
        try (Table table = rocks.open(root.resolve("table"))) {
            CompletableFuture<Void> writing = CompletableFuture.runAsync(
                    () -> IntStream.range(0, 40).forEach(round -> {
                        table.write(List.of(set("a1"), set("b" + round)));
                        table.flush();
                    }),
                    task -> new Thread(task).start());
            try {
                do {
                    table.export(root.resolve("export"));
                    rocks.verifyListing(root.resolve("export"));
                    rocks.destroy(root.resolve("export"));
                } while (!writing.isDone());
            } finally {
                writing.join();
            }
        }
    }

    @Test
    void reportsATableThatCannotBeOpened() throws IOException {
        Files.writeString(root.resolve("CURRENT"), "junk");

        assertThatThrownBy(() -> rocks.open(root)).isInstanceOf(TableException.class);
    }

    private Tables tables(boolean real) {
        return real ? rocks : new MemoryTables();
    }

    private static Mutation set(String key) {
        return new Mutation(Bytes.utf8(key), Bytes.utf8(key.toUpperCase(Locale.ROOT)));
    }

    private static List<String> keysIn(Tables tables, Path folder) {
        try (Table table = tables.open(folder);
                Cursor cursor = table.scan(Bytes.utf8("a"))) {
            return keys(cursor);
        }
    }

    private static List<String> keys(Cursor cursor) {
        List<String> keys = new ArrayList<>();
        for (; cursor.valid(); cursor.next()) {
            keys.add(cursor.key().toUtf8());
        }
        return keys;
    }
}
