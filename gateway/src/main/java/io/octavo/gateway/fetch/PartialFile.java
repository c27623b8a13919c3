package io.octavo.gateway.fetch;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.NewerFormatException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;

/** {@code FILE.part} and its record {@code FILE.part.verified}. The file gets its own name only when it is whole. */
final class PartialFile implements Destination, Closeable {
    private static final int RECORD_BYTES_MAX = 16 << 20;

    private final Path target;
    private final Path data;
    private final Path record;
    private final Path nextRecord;
    private final FileChannel channel;

    PartialFile(Path file) throws IOException {
        target = file.toAbsolutePath();
        data = Path.of(target + ".part");
        record = Path.of(data + ".verified");
        nextRecord = Path.of(record + ".new");
        channel = FileChannel.open(data, CREATE, WRITE, LinkOption.NOFOLLOW_LINKS);
        if (channel.tryLock() == null) {
            channel.close();
            throw new IOException("another download is writing " + data);
        }
    }

    /** Whether it has bytes that no download has written. Browsers name their own the same way. */
    boolean isForeign() throws IOException {
        return channel.size() > 0 && !Files.exists(record);
    }

    @Override
    public Optional<ResumeRecord> record() throws IOException {
        if (!Files.exists(record) || Files.size(record) > RECORD_BYTES_MAX) {
            return Optional.empty();
        }
        long size = channel.size();
        try {
            return ResumeRecord.decode(Bytes.wrap(Files.readAllBytes(record))).filter(found -> found.size() == size);
        } catch (NewerFormatException newer) {
            throw new IOException(
                    "%s. Resume with that release, or delete %s to start afresh".formatted(newer.getMessage(), record),
                    newer);
        }
    }

    /** The file gets its whole length at once, so one that has been removed or cut since is told from its record. */
    @Override
    public void restart(long size) throws IOException {
        replaceRecord(Bytes.EMPTY);
        syncFolder();
        channel.truncate(0);
        if (size > 0) {
            write(size - 1, Bytes.wrap(new byte[1]));
        }
    }

    @Override
    public void write(long offset, Bytes bytes) throws IOException {
        write(channel, offset, bytes);
    }

    @Override
    public void sync() throws IOException {
        channel.force(true);
    }

    @Override
    public void save(ResumeRecord next) throws IOException {
        replaceRecord(next.encode());
    }

    /** For when all of it has been synced. */
    void publish() throws IOException {
        Files.move(data, target, StandardCopyOption.ATOMIC_MOVE);
        Files.deleteIfExists(record);
        syncFolder();
    }

    /** A download that never got a byte leaves nothing behind. */
    @Override
    public void close() throws IOException {
        try (channel) {
            if (channel.size() == 0) {
                Files.deleteIfExists(data);
            }
        }
    }

    private void replaceRecord(Bytes bytes) throws IOException {
        try (FileChannel out =
                FileChannel.open(nextRecord, CREATE, WRITE, TRUNCATE_EXISTING, LinkOption.NOFOLLOW_LINKS)) {
            write(out, 0, bytes);
            out.force(true);
        }
        Files.move(nextRecord, record, StandardCopyOption.ATOMIC_MOVE);
    }

    private void syncFolder() throws IOException {
        try (FileChannel folder = FileChannel.open(data.resolveSibling("."))) {
            folder.force(true);
        }
    }

    private static void write(FileChannel out, long offset, Bytes bytes) throws IOException {
        for (int done = 0; done < bytes.length(); ) {
            done += out.write(bytes.sliceFrom(done).toBuffer(), offset + done);
        }
    }
}
