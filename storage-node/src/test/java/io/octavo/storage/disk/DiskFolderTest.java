package io.octavo.storage.disk;

import static io.octavo.storage.disk.Parts.DISK;
import static io.octavo.storage.disk.Parts.STORE;
import static io.octavo.storage.disk.Parts.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.storage.blob.Fault;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.label.DiskLabel;
import io.octavo.storage.segment.SegmentFiles;
import io.octavo.storage.sim.SimulatedScheduler;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiskFolderTest {
    private final SimulatedScheduler scheduler = new SimulatedScheduler(1);

    @TempDir
    Path root;

    @Test
    void changesNothingInABlankOrMissingFolder() throws IOException {
        assertThat(inspect(root.resolve("missing"))).isEqualTo(new FolderContents.Blank(true));
        assertThat(inspect(root)).isEqualTo(new FolderContents.Blank(false));
        assertThat(root).isEmptyDirectory();

        Files.createDirectory(root.resolve("lost+found"));
        assertThat(inspect(root)).isEqualTo(new FolderContents.Blank(false));
    }

    @Test
    void refusesToFormatOverOtherFiles() throws IOException {
        Path notes = Files.writeString(root.resolve("notes.txt"), "mine");

        assertThat(inspect(root)).isEqualTo(new FolderContents.Foreign(List.of("notes.txt")));
        assertFails(Fault.UNAVAILABLE, () -> format(root));
        assertThat(inspect(notes)).isInstanceOf(FolderContents.Damaged.class);
        assertThat(root.toFile().list()).containsExactly("notes.txt");
    }

    @Test
    void neverTakesADiskWithoutALabelForBlank() throws IOException {
        format(root);
        Files.writeString(root.resolve("label.0"), "junk");
        Files.writeString(root.resolve("label.1"), "junk");
        assertThat(inspect(root)).isInstanceOf(FolderContents.Damaged.class);

        for (String name : List.of("label.0", "label.1", "roster.0", "roster.1")) {
            Files.delete(root.resolve(name));
        }
        Files.createFile(root.resolve(SegmentFiles.nameOf(1)));
        assertThat(inspect(root)).isInstanceOf(FolderContents.Damaged.class);
        assertFails(Fault.UNAVAILABLE, () -> format(root));
    }

    @Test
    void doesNotFormatWhatAnotherHasFormattedSinceItLooked() {
        Path path = root.resolve("a/b");
        DiskFolder late = DiskFolder.lock(path, scheduler);
        DiskLabel label = format(path);

        assertFails(Fault.UNAVAILABLE, () -> late.format(STORE, DISK, Bytes.EMPTY, scheduler.random()));

        scheduler.await(late.close());
        assertThat(inspect(path)).isEqualTo(new FolderContents.Labelled(label));
    }

    @Test
    void shutsOutThisProcessAndOthersUntilItCloses() throws IOException, InterruptedException {
        format(root);
        DiskFolder holder = DiskFolder.lock(root, scheduler);

        assertThat(inspect(root)).isEqualTo(new FolderContents.Busy());
        assertThat(anotherProcessCanLock()).isFalse();

        scheduler.await(holder.close());
        assertThat(anotherProcessCanLock()).isTrue();
        assertThat(inspect(root)).isInstanceOf(FolderContents.Labelled.class);
    }

    private boolean anotherProcessCanLock() throws IOException, InterruptedException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String lockFile = root.resolve("octavo.lock").toString();
        Process rival = new ProcessBuilder(
                        java, "-cp", System.getProperty("java.class.path"), Rival.class.getName(), lockFile)
                .start();
        assertThat(rival.waitFor()).isIn(0, Rival.LOCKED_OUT);
        return rival.exitValue() == 0;
    }

    private FolderContents inspect(Path path) {
        DiskFolder folder = DiskFolder.lock(path, scheduler);
        scheduler.await(folder.close());
        return folder.contents();
    }

    private DiskLabel format(Path path) {
        DiskFolder folder = DiskFolder.lock(path, scheduler);
        try {
            return folder.format(STORE, DISK, Bytes.utf8("map"), scheduler.random());
        } finally {
            scheduler.await(folder.close());
        }
    }

    static final class Rival {
        static final int LOCKED_OUT = 3;

        private Rival() {}

        public static void main(String[] arguments) throws IOException {
            try (FileChannel file = FileChannel.open(Path.of(arguments[0]), StandardOpenOption.WRITE)) {
                System.exit(file.tryLock() == null ? LOCKED_OUT : 0);
            }
        }
    }
}
