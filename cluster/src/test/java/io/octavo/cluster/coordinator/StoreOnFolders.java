package io.octavo.cluster.coordinator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.disks.DiskServices;
import io.octavo.cluster.disks.FilePlaces;
import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.group.BlobRef;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.SystemScheduler;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.CrcMode;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.disk.DiskOptions;
import io.octavo.storage.sim.MemoryTables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** What the tests of a store on real folders share. */
abstract class StoreOnFolders {
    static final TabletId TABLET = new TabletId(1);
    static final Bytes CONTENT = Bytes.utf8("the only copy of something");

    @TempDir
    Path root;

    private final SystemScheduler scheduler = new SystemScheduler();
    private final Random random = new Random(1);
    private final AtomicInteger step = new AtomicInteger();

    @AfterEach
    void stopScheduler() {
        scheduler.close();
    }

    List<Path> paths(String prefix, int count) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(number -> root.resolve(prefix + number))
                .toList();
    }

    Coordinator start(List<Path> disks) {
        return start(disks, null);
    }

    /** Every start has new tables, so the disks rebuild their indexes. */
    Coordinator start(List<Path> disks, Species species) {
        return start(new StoreOptions(disks, species));
    }

    Coordinator start(StoreOptions options) {
        DiskServices services = new DiskServices(
                new FilePlaces(root.resolve("indexes"), scheduler),
                new MemoryTables(),
                DiskOptions.DEFAULT,
                scheduler,
                random,
                Duration.ofMinutes(5));
        return Coordinator.start(options, services, new Background(scheduler));
    }

    /** Makes a store, and leaves a blob in each of its groups. */
    List<BlobRef> fill(List<Path> disks) {
        try (Coordinator store = start(disks)) {
            return putInEveryGroup(store);
        }
    }

    List<BlobRef> putInEveryGroup(Coordinator store) {
        List<BlobRef> blobs = store.map().groups().stream()
                .map(group -> new BlobRef(
                        new BlobId(
                                TABLET,
                                Channel.DATA,
                                new Position(1, step.incrementAndGet()),
                                0,
                                CrcMode.NONE,
                                CONTENT.length(),
                                0),
                        group.id()))
                .toList();
        Futures.await(Futures.all(
                blobs.stream().map(blob -> store.blobs().put(blob, CONTENT)).toList()));
        return blobs;
    }

    static void assertReadable(Coordinator store, List<BlobRef> blobs) {
        assertThat(blobs)
                .isNotEmpty()
                .allSatisfy(blob -> assertThat(
                                Bytes.concat(Futures.await(store.blobs().get(blob, 0, CONTENT.length()))))
                        .isEqualTo(CONTENT));
    }

    /** Checks that a start is refused in one line, and that it changes no file. */
    void assertRefused(List<Path> disks, Species species, String... words) throws IOException {
        Map<Path, Bytes> before = snapshot(root);

        assertThatThrownBy(() -> start(disks, species).close())
                .isInstanceOf(StartRefusedException.class)
                .hasMessageContainingAll(words)
                .hasMessageNotContaining("\n");

        assertThat(snapshot(root)).isEqualTo(before);
    }

    static Map<Path, Bytes> snapshot(Path folder) throws IOException {
        Map<Path, Bytes> files = new TreeMap<>();
        for (Path path : tree(folder)) {
            files.put(path, Files.isRegularFile(path) ? Bytes.wrap(Files.readAllBytes(path)) : Bytes.EMPTY);
        }
        return files;
    }

    static void empty(Path folder) throws IOException {
        for (Path path : tree(folder).reversed()) {
            if (!path.equals(folder)) {
                Files.delete(path);
            }
        }
    }

    static void ruin(Path folder, String twinFile) throws IOException {
        Files.writeString(folder.resolve(twinFile + ".0"), "noise");
        Files.writeString(folder.resolve(twinFile + ".1"), "noise");
    }

    static List<Path> tree(Path folder) throws IOException {
        try (Stream<Path> paths = Files.walk(folder)) {
            return paths.toList();
        }
    }
}
