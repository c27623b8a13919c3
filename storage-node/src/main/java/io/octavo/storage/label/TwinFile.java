package io.octavo.storage.label;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.file.Medium;
import io.octavo.storage.file.NoSpaceException;
import io.octavo.storage.segment.Block;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A record that is replaced atomically and survives damage to either of its two files. They are overwritten in place,
 * one after the other, which needs no space unless the record grows. For one thread at a time.
 */
public final class TwinFile {
    private static final long MAGIC = 0x4F637461766F0A01L;
    private static final int HEADER_BYTES = 24;
    private static final int FILE_BYTES_MAX = 64 << 20;

    /** What one of the two files holds. */
    public record Copy(long sequence, Bytes content) {
        /** How many bytes the copy claims that starts at this offset, or 0 if none starts there. */
        public static int claimedBytes(ByteBuffer buffer, int offset) {
            if (buffer.limit() - offset < HEADER_BYTES || buffer.getLong(offset) != MAGIC) {
                return 0;
            }
            int contentBytes = buffer.getInt(offset + 20);
            return contentBytes < 0 || contentBytes > FILE_BYTES_MAX ? 0 : HEADER_BYTES + contentBytes;
        }

        /** Null unless the bytes start with an intact copy. */
        public static @Nullable Copy decode(Bytes image) {
            ByteBuffer file = image.toBuffer();
            int end = claimedBytes(file, 0);
            boolean intact = end > 0
                    && end <= image.length()
                    && file.getInt(8) == image.slice(12, end - 12).crc32c();
            return intact ? new Copy(file.getLong(12), image.slice(HEADER_BYTES, end - HEADER_BYTES)) : null;
        }
    }

    private final Medium medium;
    private final List<String> names;
    private long sequence;

    /** The copy that may be stale or damaged, and so is the one to put at risk first. */
    private int weaker;

    private TwinFile(Medium medium, String name) {
        this.medium = medium;
        names = List.of(name + ".0", name + ".1");
    }

    public static TwinFile label(Medium medium) {
        return new TwinFile(medium, "label");
    }

    public static TwinFile roster(Medium medium) {
        return new TwinFile(medium, "roster");
    }

    /** The two files, in the order in which they are first written. */
    public List<String> names() {
        return names;
    }

    /** The newer intact copy, or null if there is none. A read error is thrown only if neither copy is intact. */
    public @Nullable Bytes read() throws IOException {
        weaker = 0;
        Copy newest = null;
        IOException readError = null;
        for (int index = 0; index < 2; index++) {
            try {
                Copy copy = readCopy(names.get(index));
                if (copy != null && (newest == null || copy.sequence() > newest.sequence())) {
                    newest = copy;
                    sequence = copy.sequence();
                    weaker = 1 - index;
                }
            } catch (IOException failure) {
                readError = failure;
            }
        }
        if (newest == null && readError != null) {
            throw readError;
        }
        return newest == null ? null : newest.content();
    }

    /** Durably replaces both copies. After a {@link NoSpaceException} neither has changed. */
    public void write(Bytes content) throws IOException {
        Bytes image = imageOf(++sequence, content);
        for (String name : names) {
            long length = lengthOf(name);
            if (length >= 0 && length < image.length()) {
                medium.write(name, length, ByteBuffer.allocate((int) (image.length() - length)));
            }
        }
        try {
            for (int turn = 0; turn < 2; turn++) {
                overwrite(names.get(weaker), image);
                weaker = 1 - weaker;
            }
        } catch (NoSpaceException midway) {
            throw new IOException("space ran out while " + names.get(weaker) + " was being replaced", midway);
        }
    }

    private void overwrite(String name, Bytes image) throws IOException {
        boolean isNew = lengthOf(name) < 0;
        if (isNew) {
            medium.create(name);
        }
        medium.write(name, 0, image.toBuffer());
        medium.sync(name);
        if (isNew) {
            medium.syncFolder();
        }
    }

    private @Nullable Copy readCopy(String name) throws IOException {
        long length = lengthOf(name);
        if (length < HEADER_BYTES || length > FILE_BYTES_MAX) {
            return null;
        }
        ByteBuffer file = ByteBuffer.allocate((int) length);
        medium.read(name, 0, file);
        return Copy.decode(Bytes.wrap(file.array()));
    }

    private long lengthOf(String name) throws IOException {
        try {
            return medium.length(name);
        } catch (NoSuchFileException _) {
            return -1;
        }
    }

    private static Bytes imageOf(long sequence, Bytes content) {
        Bytes checked =
                new Encoder().u64(sequence).u32(content.length()).raw(content).finish();
        Bytes padding = Bytes.wrap(new byte[Math.floorMod(-(HEADER_BYTES + content.length()), Block.BYTES)]);
        return new Encoder()
                .u64(MAGIC)
                .u32(checked.crc32c())
                .raw(checked)
                .raw(padding)
                .finish();
    }
}
