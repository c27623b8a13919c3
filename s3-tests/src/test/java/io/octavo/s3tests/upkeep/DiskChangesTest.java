package io.octavo.s3tests.upkeep;

import static io.octavo.s3tests.harness.Content.MIB;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Folders;
import io.octavo.s3tests.harness.Sample;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.Store;
import io.octavo.s3tests.harness.Writers;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiskChangesTest {
    @TempDir
    Path folder;

    @Test
    void addsDrainsAndReplacesDisksWhileClientsWrite() throws IOException {
        Store store = Store.create(folder, 4);
        Path added = folder.resolve("added");
        Path volume = volume("volume", 2048, 0xFF);
        Sample sample;
        Writers writers;
        try (Server server = store.start();
                Writers load = new Writers(server, "busy", 1, 2, Duration.ofMillis(100))) {
            sample = Sample.write(server, "sample");
            writers = load;
            assertThat(server.octavo("disk", "drain", store.disk(0)).refusal(1)).contains("needs 4 disks");

            server.octavo("disk", "add", added, "--wait").output();
            assertThat(server.report().disk(added).get("slots").asInt()).isEqualTo(6);
            assertThat(Folders.size(added)).isGreaterThan(2 * MIB);

            server.octavo("disk", "drain", store.disk(0), "--wait").output();
            assertThat(server.report().stateOf(store.disk(0))).isEqualTo("drained");

            assertThat(server.octavo("disk", "replace", store.disk(1), volume).refusal(1))
                    .contains("--format");
            server.octavo("disk", "replace", store.disk(1), volume, "--format", "--wait")
                    .output();
            load.awaitChanges(10);
        }

        store.lose(0, 1, 2);
        try (Server server = store.start()) {
            sample.assertWhole(server);
            writers.assertNothingLost(server);
        }
    }

    @Test
    @Tag("long")
    void growsFromOneDiskToEightAndThenSurvivesTheLossOfThatOne() throws IOException {
        Store store = Store.create(folder, 8);
        Sample sample;
        try (Server server = store.withDisks(store.disks().subList(0, 1)).start()) {
            sample = Sample.write(server, "sample");
            assertThat(server.octavo("disk", "reencode", "block-4-2").refusal(1))
                    .contains("needs 8 disks");
            for (Path disk : store.disks().subList(1, 8)) {
                server.octavo("disk", "add", disk).output();
            }

            assertThat(server.octavo("disk", "reencode", "--wait").output())
                    .contains("block-4-2 on 8 disks; survives the loss of 2");
            server.kill();
        }

        store.lose(0, 4);
        try (Server server = store.start()) {
            sample.assertWhole(server);
        }
    }

    @Test
    void servesFromVolumesAndErasesOneOnlyWhenItIsNamed() throws IOException {
        Store store = new Store(folder, List.of(volume("a", 128, 0), volume("b", 128, 0), volume("used", 128, 0xFF)));
        Map<Path, String> before = store.fingerprint();
        assertThat(store.serve().run().refusal(1)).contains("--format " + store.disk(2));
        assertThat(store.fingerprint()).isEqualTo(before);

        Sample sample;
        try (Server server = Server.start(store.serve().arguments("--format", store.disk(2)))) {
            sample = Sample.write(server, "sample");
            server.kill();
        }

        store.lose();
        volume("a", 128, 0);
        try (Server server = Server.start(store.serve().arguments("--format", store.disk(2)))) {
            server.awaitHealthy();
            sample.assertWhole(server);
        }
    }

    /** A sparse file whose first byte is given. */
    private Path volume(String name, long mebibytes, int firstByte) throws IOException {
        Path path = Files.write(folder.resolve(name), new byte[] {(byte) firstByte});
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
            file.setLength(mebibytes * MIB);
        }
        return path;
    }
}
