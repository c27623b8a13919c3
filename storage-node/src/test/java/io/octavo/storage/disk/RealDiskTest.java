package io.octavo.storage.disk;

import static io.octavo.storage.async.Futures.await;
import static io.octavo.storage.disk.Parts.DISK;
import static io.octavo.storage.disk.Parts.HIGHEST;
import static io.octavo.storage.disk.Parts.LOWEST;
import static io.octavo.storage.disk.Parts.MEMBER;
import static io.octavo.storage.disk.Parts.STORE;
import static io.octavo.storage.disk.Parts.TABLET;
import static io.octavo.storage.disk.Parts.assertFails;
import static io.octavo.storage.disk.Parts.contentOf;
import static io.octavo.storage.disk.Parts.data;
import static io.octavo.storage.disk.Parts.journal;
import static io.octavo.storage.disk.Parts.present;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.storage.async.Futures;
import io.octavo.storage.async.SystemScheduler;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.engine.CompactionStep;
import io.octavo.storage.table.RocksTables;
import io.octavo.storage.vdisk.Inventory;
import io.octavo.storage.vdisk.Marks;
import io.octavo.storage.vdisk.PartAnswer;
import io.octavo.storage.vdisk.VDisk;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Disks in real folders, with real threads and RocksDB. */
class RealDiskTest {
    private final SystemScheduler scheduler = new SystemScheduler();
    private final RocksTables tables = new RocksTables(16 << 20);

    @TempDir
    Path root;

    private DiskFolder folder;
    private Disk disk;
    private VDisk vdisk;

    @BeforeEach
    void format() {
        folder = DiskFolder.lock(root, scheduler);
        folder.format(STORE, DISK, Bytes.utf8("map"), new Random(1));
        open();
        await(disk.create(0, MEMBER, false));
    }

    @AfterEach
    void close() {
        await(folder.close());
        tables.close();
        scheduler.close();
    }

    @Test
    void keepsPartsAcrossRestartsWithAndWithoutItsIndex() {
        List<BlobId> ids = List.of(journal(1, 0), journal(2, 100), data(1, 4065), data(2, 1 << 20), data(3, 5 << 20));
        putAll(ids);
        await(vdisk.fence(new Marks.Fence(TABLET, 1)));

        restartAfter(() -> {});
        assertHoldsExactly(ids);
        restartAfter(() -> tables.destroy(root.resolve("index")));
        assertHoldsExactly(ids);
        assertThat(await(vdisk.marks()).fences()).containsExactly(new Marks.Fence(TABLET, 1));
    }

    @Test
    void rebuildsAnIndexWhoseFilesAreDamaged() {
        List<BlobId> ids =
                IntStream.range(0, 300).mapToObj(step -> data(step, 100)).toList();
        putAll(ids);

        restartAfter(() -> {
            for (Path file : filesIn(root.resolve("index"), ".sst")) {
                byte[] bytes = Files.readAllBytes(file);
                bytes[bytes.length / 3] ^= 1;
                Files.write(file, bytes);
            }
        });

        assertHoldsExactly(ids);
    }

    @Test
    void costsAboutOnePercentMoreThanLargeParts() throws IOException {
        putAll(IntStream.range(0, 20).mapToObj(step -> data(step, 1 << 20)).toList());

        assertThat(segmentBytes()).isBetween(20L << 20, (long) (1.012 * (20 << 20)));
    }

    @Test
    void servesReadsWhileCompactionMovesTheirParts() throws IOException {
        List<BlobId> ids =
                IntStream.range(0, 400).mapToObj(step -> data(step, 100_000)).toList();
        putAll(ids);
        long before = segmentBytes();
        List<BlobId> kept =
                ids.stream().filter(id -> id.position().step() % 10 == 0).toList();
        await(vdisk.delete(ids.stream().filter(id -> !kept.contains(id)).toList()));

        CompletableFuture<Void> compaction = Futures.repeat(
                () -> disk.compact().thenApply(step -> step.outcome() != CompactionStep.Outcome.NOTHING_TO_DO));
        do {
            assertHoldsExactly(kept);
        } while (!compaction.isDone());

        await(compaction);
        // A tenth is live, and a segment may stay up to half garbage.
        assertThat(segmentBytes()).isLessThan(before * 21 / 100);
    }

    @Test
    void leavesServiceAndWritesNothingOnceItsFolderIsEmptied() throws IOException {
        putAll(List.of(data(1, 100)));
        assertThat(await(disk.probe()).inService()).isTrue();

        tables.destroy(root);
        Files.createDirectory(root);

        assertFails(Fault.UNAVAILABLE, () -> await(disk.probe()));
        assertThat(disk.status().outage()).contains("emptied or replaced");
        assertFails(Fault.UNAVAILABLE, () -> putAll(List.of(journal(1, 100))));
        assertFails(Fault.UNAVAILABLE, () -> await(folder.replaceMap(Bytes.EMPTY)));
        await(folder.close());
        assertThat(root).isEmptyDirectory();
    }

    @Test
    void recoversABusyJournalThatEndsInPreparedRoom(@TempDir Path crashed) throws IOException {
        List<BlobId> ids = IntStream.range(0, 200)
                .mapToObj(step -> journal(step, step % 10 == 0 ? 50_000 : 5000))
                .toList();
        ids.forEach(id -> putAll(List.of(id)));

        for (Path file : filesIn(root, "")) {
            if (Files.isRegularFile(file) && !file.toString().endsWith(".lock")) {
                Files.copy(file, crashed.resolve(file.getFileName()));
            }
        }
        await(folder.close());
        folder = DiskFolder.lock(crashed, scheduler);
        open();

        assertHoldsExactly(ids);
    }

    /** The third read of a part is the first that can be answered at once. */
    @Test
    void givesAVirtualThreadTheSameAnswers() throws IOException {
        BlobId sound = data(1, 20_000);
        BlobId deleted = data(2, 20_000);
        BlobId rotten = data(3, 20_000);
        putAll(List.of(sound, deleted, rotten));
        await(vdisk.delete(List.of(deleted)));
        Path segment = filesIn(root, ".segment").getFirst();
        byte[] bytes = Files.readAllBytes(segment);
        bytes[50_000] ^= 1;
        Files.write(segment, bytes);

        try (ExecutorService requests = Executors.newVirtualThreadPerTaskExecutor()) {
            await(CompletableFuture.runAsync(
                    () -> {
                        for (int round = 0; round < 3; round++) {
                            assertThat(await(vdisk.get(sound, 4000, 9000)))
                                    .isEqualTo(new PartAnswer.Present(
                                            contentOf(sound).slice(4000, 9000)));
                            assertThat(await(vdisk.get(sound, 1, sound.size()))).isInstanceOf(PartAnswer.Unknown.class);
                            assertThat(await(vdisk.get(deleted, 0, 1))).isInstanceOf(PartAnswer.NeverHad.class);
                            assertThat(await(vdisk.get(rotten, 0, rotten.size())))
                                    .isInstanceOf(PartAnswer.Unknown.class);
                        }
                    },
                    requests));
        }
    }

    private void open() {
        disk = folder.open(tables, DiskOptions.DEFAULT);
        vdisk = disk.vdisk(0, MEMBER);
    }

    private void restartAfter(Change.Work meddling) {
        await(folder.close());
        try {
            meddling.run();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        folder = DiskFolder.lock(root, scheduler);
        open();
    }

    private void putAll(List<BlobId> ids) {
        await(Futures.all(
                ids.stream().map(id -> vdisk.put(id, contentOf(id), 1)).toList()));
    }

    private void assertHoldsExactly(List<BlobId> ids) {
        assertThat(await(vdisk.list(LOWEST, HIGHEST, 1000))).isEqualTo(new Inventory(ids, false, true));
        ids.forEach(id -> assertThat(await(vdisk.get(id, 0, id.size()))).isEqualTo(present(id)));
    }

    private long segmentBytes() throws IOException {
        return filesIn(root, ".segment").stream()
                .mapToLong(file -> file.toFile().length())
                .sum();
    }

    private static List<Path> filesIn(Path parent, String suffix) throws IOException {
        try (Stream<Path> files = Files.list(parent)) {
            List<Path> found =
                    files.filter(file -> file.toString().endsWith(suffix)).toList();
            assertThat(found).isNotEmpty();
            return found;
        }
    }
}
