package io.octavo.s3tests.upkeep;

import static io.octavo.s3tests.harness.Content.KIB;
import static io.octavo.s3tests.harness.Content.MIB;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Command;
import io.octavo.s3tests.harness.Content;
import io.octavo.s3tests.harness.Folders;
import io.octavo.s3tests.harness.Outcome;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.Store;
import io.octavo.s3tests.harness.TestBucket;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SalvagingTest {
    private static final List<Integer> SIZES = List.of(0, 100, 16 * KIB, 300 * KIB, 5 * MIB);

    @TempDir
    Path folder;

    @Test
    void aStoreSalvagedWholeFromOneImageStartsOnceTheLossIsAccepted() throws IOException {
        Store ruined = Store.create(folder.resolve("ruined"), 8);
        try (Server server = ruined.start()) {
            TestBucket bucket = TestBucket.create(server.s3(), "kept");
            SIZES.forEach(size -> bucket.put("" + size, Content.random(size, size)));
            server.kill();
        }
        Path found = folder.resolve("found");
        Outcome salvage = Command.octavo(folder)
                .arguments("disk", "salvage", imageOf(ruined), found, "--all")
                .run();
        assertThat(salvage.exitCode()).as(salvage.stderr()).isZero();
        Folders.empty(ruined.root());
        Store salvaged;
        try (Stream<Path> folders = Files.list(found)) {
            salvaged = new Store(folder, folders.toList());
        }
        assertThat(salvaged.disks()).hasSize(8);

        assertThat(salvaged.serve().run().stderr()).contains("--accept-loss");
        try (Server server = Server.start(salvaged.serve().arguments("--accept-loss"))) {
            TestBucket bucket = new TestBucket(server.s3(), "kept");
            SIZES.forEach(size -> bucket.assertHolds("" + size, Content.random(size, size)));
            bucket.put("later", Content.random(1, MIB));
            server.awaitHealthy();
            server.kill();
        }
        try (Server server = salvaged.start()) {
            new TestBucket(server.s3(), "kept").assertHolds("later", Content.random(1, MIB));
        }
    }

    /** All files one after the other, each from the start of a sector, as a filesystem without its metadata has them. */
    private Path imageOf(Store store) throws IOException {
        Path image = folder.resolve("image");
        try (OutputStream out = Files.newOutputStream(image)) {
            for (Path file : Folders.files(store.root())) {
                out.write(new byte[Math.floorMod(-Files.copy(file, out), 512)]);
            }
        }
        return image;
    }
}
