package io.octavo.storage.file;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides which writes to a folder go past the page cache. What is synced at once gains nothing from it: a large write
 * through it takes several times the processor time, and pushes out what is being read. It still has to be synced.
 */
final class DirectWrites {
    private static final Logger LOG = LoggerFactory.getLogger(DirectWrites.class);

    /** A smaller write costs about the same either way. */
    private static final int BYTES_MIN = 32 << 10;

    private static final int ALIGNMENT = 4096;

    private static final ByteBuffer ZEROS = ByteBuffer.allocateDirect((1 << 20) + ALIGNMENT - 1)
            .alignedSlice(ALIGNMENT)
            .asReadOnlyBuffer();

    private enum Support {
        UNTRIED,
        PRESENT,
        ABSENT
    }

    private volatile Support support;

    DirectWrites(boolean wanted) {
        support = wanted ? Support.UNTRIED : Support.ABSENT;
    }

    /** A mebibyte of them. */
    static ByteBuffer zeros() {
        return ZEROS.duplicate();
    }

    boolean suit(long position, ByteBuffer source) {
        return support != Support.ABSENT
                && source.isDirect()
                && source.remaining() >= BYTES_MIN
                && source.remaining() % ALIGNMENT == 0
                && position % ALIGNMENT == 0
                && source.alignmentOffset(source.position(), ALIGNMENT) == 0;
    }

    /** Some filesystems open a file for such writes and then refuse them. It has written nothing then, and none suits again. */
    int write(FileChannel direct, ByteBuffer source, long position) throws IOException {
        try {
            int count = direct.write(source, position);
            support = Support.PRESENT;
            return count;
        } catch (IOException failure) {
            if (support == Support.PRESENT) {
                throw failure;
            }
            LOG.debug("The first direct write has failed, so all go through the page cache", failure);
            support = Support.ABSENT;
            return 0;
        }
    }

    /** Null if the filesystem has no such writes, or wants them in larger blocks. */
    @Nullable
    FileChannel open(Path file) {
        try {
            if (support == Support.PRESENT
                    || ALIGNMENT % Files.getFileStore(file).getBlockSize() == 0) {
                return FileChannel.open(file, StandardOpenOption.WRITE, directOption());
            }
        } catch (IOException | UnsupportedOperationException | ReflectiveOperationException refusal) {
            LOG.debug("{} is written through the page cache", file, refusal);
        }
        if (support == Support.UNTRIED) {
            support = Support.ABSENT;
        }
        return null;
    }

    /** By name, because naming it in code is a warning that cannot be suppressed. */
    private static OpenOption directOption() throws ReflectiveOperationException {
        return (OpenOption) Class.forName("com.sun.nio.file.ExtendedOpenOption")
                .getField("DIRECT")
                .get(null);
    }
}
