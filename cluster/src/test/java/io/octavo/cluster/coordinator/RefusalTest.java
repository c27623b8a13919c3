package io.octavo.cluster.coordinator;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.erasure.Species;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.file.FolderMedium;
import io.octavo.storage.label.TwinFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class RefusalTest extends StoreOnFolders {
    @Test
    void explainsTheChoicesForTwoDisks() throws IOException {
        assertRefused(paths("disk", 2), null, "add a third", "--erasure none");

        try (Coordinator store = start(paths("disk", 2), Species.NONE)) {
            assertReadable(store, putInEveryGroup(store));
        }
    }

    @Test
    void refusesTooFewDisksForTheSpecies() throws IOException {
        assertRefused(paths("disk", 7), Species.BLOCK_4_2, "block-4-2 needs at least 8 disks, not 7");
        assertRefused(List.of(), null, "No disk is given");
    }

    @Test
    void refusesASpeciesThatContradictsTheStore() throws IOException {
        fill(paths("disk", 3));

        assertRefused(paths("disk", 3), Species.NONE, "uses mirror-3, not none", "leave out --erasure");
    }

    @Test
    void neverTakesWhatIsLeftOfAStoreForANewOne() throws IOException {
        List<Path> disks = paths("disk", 3);
        fill(disks);
        empty(disks.get(0));
        empty(disks.get(1));
        assertRefused(disks, null, "lacks 2 of its 3 disks");

        ruin(disks.get(2), "label");
        assertRefused(disks, null, disks.get(2) + " is damaged");
    }

    @Test
    void doesNotTakeADiskOfALaterReleaseForAFailedOne() throws IOException {
        List<Path> disks = paths("disk", 3);
        fill(disks);
        FolderMedium medium = new FolderMedium(disks.get(1));
        medium.claim();
        TwinFile label = TwinFile.label(medium);
        byte[] later = label.read().toArray();
        later[0]++;
        label.write(Bytes.wrap(later));
        medium.release();

        assertRefused(disks, null, disks.get(1).toString(), "label has format version 2", "run the release");
    }

    @Test
    void refusesADiskOfAnotherStore() throws IOException {
        List<Path> disks = paths("disk", 3);
        Path stranger = root.resolve("stranger");
        fill(disks);
        fill(List.of(stranger));

        assertRefused(List.of(stranger, disks.get(0), disks.get(1)), null, stranger + " belongs to another store");
    }

    @Test
    void refusesAFolderWithForeignFiles() throws IOException {
        List<Path> disks = paths("disk", 3);
        Files.writeString(Files.createDirectory(disks.get(1)).resolve("thesis\n.tex"), "chapter one");

        assertRefused(disks, null, disks.get(1) + " holds files that are not Octavo's (thesis .tex)");
    }

    @Test
    void refusesAFileInPlaceOfAFolder() throws IOException {
        Path file = Files.writeString(root.resolve("file"), "text");

        assertRefused(List.of(file), null, file.toString());
    }

    @Test
    void refusesOneFolderUnderTwoNamesOrWithinAnother() throws IOException {
        Path real = Files.createDirectory(root.resolve("real"));
        Path link = Files.createSymbolicLink(root.resolve("link"), real);

        assertRefused(List.of(real.resolve("a"), link.resolve("a"), real.resolve("b")), null, "are the same folder");
        assertRefused(List.of(real, root.resolve("other"), link.resolve("a")), null, "lies inside " + real);
    }

    @Test
    void refusesACopyOfADisk() throws IOException {
        List<Path> disks = paths("disk", 3);
        fill(disks);
        Path copy = root.resolve("copy");
        for (Path path : tree(disks.getFirst())) {
            Files.copy(path, copy.resolve(disks.getFirst().relativize(path)));
        }

        assertRefused(List.of(disks.get(0), disks.get(1), copy), null, copy.toString(), "one is a copy of the other");
    }

    @Test
    void refusesASecondUserAndLeavesTheFirstRunning() {
        List<Path> disks = paths("disk", 3);
        try (Coordinator first = start(disks)) {
            assertThatThrownBy(() -> start(disks))
                    .isInstanceOf(StartRefusedException.class)
                    .hasMessageContaining(disks.getFirst() + " is in use by another process");

            assertReadable(first, putInEveryGroup(first));
        }
    }
}
