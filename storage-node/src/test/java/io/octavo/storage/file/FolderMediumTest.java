package io.octavo.storage.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FolderMediumTest {
    private static final int BLOCK = 4096;

    @TempDir
    Path root;

    @Test
    void readsMoreFilesThanItKeepsOpenAndOutlivesAnInterrupt() throws IOException {
        Medium medium = new FolderMedium(root);
        assertThat(medium.lock() && medium.claim()).isTrue();
        for (int i = 0; i < 100; i++) {
            Files.write(root.resolve("f" + i), new byte[] {(byte) i});
        }

        for (int i = 0; i < 200; i++) {
            assertThat(firstByte(medium, "f" + i % 100)).isEqualTo(i % 100);
        }
        Thread.currentThread().interrupt();
        assertThatThrownBy(() -> firstByte(medium, "f99")).isInstanceOf(ClosedByInterruptException.class);
        assertThat(Thread.interrupted()).isTrue();
        assertThat(firstByte(medium, "f99")).isEqualTo(99);
        medium.release();
    }

    /** The last block of each round is rewritten by the next, as a segment's marker is, and has been read meanwhile. */
    @Test
    void readsWhatWasWrittenLastWhetherThroughThePageCacheOrPastIt() throws IOException {
        Medium medium = new FolderMedium(root);
        assertThat(medium.lock() && medium.claim()).isTrue();
        medium.create("file");
        SplittableRandom random = new SplittableRandom(1);
        ByteBuffer aligned = ByteBuffer.allocateDirect(65 * BLOCK).alignedSlice(BLOCK);
        long position = 0;
        for (int round = 0; round < 40; round++) {
            byte[] bytes = new byte[BLOCK * random.nextInt(1, round % 2 == 0 ? 64 : 8)];
            random.nextBytes(bytes);
            medium.write("file", position, aligned.clear().put(bytes).flip());
            ByteBuffer read = ByteBuffer.allocate(bytes.length);
            medium.read("file", position, read);
            assertThat(read.array()).isEqualTo(bytes);
            position += bytes.length - BLOCK;
        }
        medium.sync("file");
        assertThat(medium.length("file")).isEqualTo(position + BLOCK);
        medium.release();
    }

    private static int firstByte(Medium medium, String name) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(8);
        medium.read(name, 0, buffer);
        assertThat(buffer.position()).isEqualTo(1);
        return buffer.get(0);
    }
}
