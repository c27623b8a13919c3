package io.octavo.s3tests.durability;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.s3tests.harness.Folders;
import io.octavo.s3tests.harness.Sample;
import io.octavo.s3tests.harness.Server;
import io.octavo.s3tests.harness.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A store that is damaged within its means serves; one that is damaged beyond them refuses, and touches nothing. */
class DamagedStoreTest {
    @TempDir
    Path folder;

    private Store store;
    private Sample sample;

    @BeforeEach
    void writeSample() throws IOException {
        store = Store.create(folder, 8);
        sample = Sample.write(store);
    }

    @Test
    void refusesWithThreeDisksGoneAndRecoversWhenOneReturns() throws IOException {
        Path away = Files.move(store.disk(6), folder.resolve("away"));
        store.lose(1, 3);
        assertThat(refusalThatChangesNothing()).contains("disk1", "disk3", "disk6");

        // An empty folder in the disk's place is what a filesystem that is not mounted looks like.
        Files.createDirectory(store.disk(6));
        assertThat(refusalThatChangesNothing()).contains("disk1", "disk3", "disk6");

        Files.move(away, store.disk(6), StandardCopyOption.REPLACE_EXISTING);
        try (Server server = store.start()) {
            sample.assertWhole(server);
            Sample.write(server, "later").assertWhole(server);
        }
    }

    @Test
    @Tag("long")
    void doesNotTakeTheRemainsOfAStoreForANewOne() throws IOException {
        store.lose(0, 1, 2, 3, 4, 5, 6);
        assertThat(refusalThatChangesNothing()).contains("disk0");

        for (Path file : Folders.files(store.disk(7))) {
            Files.write(file, new byte[(int) Files.size(file)]);
        }
        assertThat(refusalThatChangesNothing()).contains("disk7");
    }

    @Test
    void readsAroundFlippedBitsOnTwoDisks() throws IOException {
        flipBitsInLargeFiles(store.disk(0));
        flipBitsInLargeFiles(store.disk(5));
        store.lose();

        try (Server server = store.start()) {
            sample.assertWhole(server);
            Sample.write(server, "later").assertWhole(server);
        }
    }

    private String refusalThatChangesNothing() throws IOException {
        Map<Path, String> before = store.fingerprint();
        String message = store.serve().run().refusal(1);
        assertThat(store.fingerprint()).isEqualTo(before);
        return message;
    }

    private static void flipBitsInLargeFiles(Path disk) throws IOException {
        int flipped = 0;
        for (Path file : Folders.files(disk)) {
            byte[] bytes = Files.readAllBytes(file);
            for (int at = 20_000; at < bytes.length; at += 50_000) {
                bytes[at] ^= 1;
                flipped++;
            }
            Files.write(file, bytes);
        }
        assertThat(flipped).isPositive();
    }
}
