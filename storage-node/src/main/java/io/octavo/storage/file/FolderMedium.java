package io.octavo.storage.file;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A folder of a local POSIX filesystem. */
public final class FolderMedium implements Medium {
    /** The JDK passes heap buffers through a direct one of equal size, which each thread then keeps. */
    private static final int HEAP_TRANSFER_BYTES_MAX = 32 << 10;

    private static final Set<String> UNLISTED = Set.of(FolderLock.FILE_NAME, Ballast.FILE_NAME, "lost+found");

    private final Path folder;
    private final FolderLock lock;
    private final OpenFiles files;
    private final DirectWrites directWrites;
    private volatile @Nullable Filesystem device;
    private volatile boolean readsAtOnce;

    public FolderMedium(Path folder) {
        this(folder, new DirectWrites(true));
    }

    private FolderMedium(Path folder, DirectWrites directWrites) {
        this.directWrites = directWrites;
        this.folder = folder.toAbsolutePath();
        lock = new FolderLock(this.folder);
        files = new OpenFiles(this.folder);
    }

    /** For a file that several threads write. The kernel may fail a direct write beside one to the page cache. */
    public static FolderMedium withoutDirectWrites(Path folder) {
        return new FolderMedium(folder, new DirectWrites(false));
    }

    @Override
    public boolean lock() throws IOException {
        return lock.tryLock(false);
    }

    @Override
    public boolean claim() throws IOException {
        createDurably(folder);
        return lock.tryLock(true);
    }

    @Override
    public boolean isInPlace() throws IOException {
        return lock.isInPlace();
    }

    @Override
    public boolean exists() {
        return !Files.notExists(folder);
    }

    @Override
    public List<String> list() throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.map(entry -> entry.getFileName().toString())
                    .filter(name -> !UNLISTED.contains(name))
                    .sorted()
                    .toList();
        } catch (UncheckedIOException failure) {
            throw new IOException("cannot list " + folder, failure);
        }
    }

    @Override
    public void create(String name) throws IOException {
        delete(name);
        try {
            Files.createFile(folder.resolve(name));
        } catch (IOException failure) {
            throw classified(failure);
        }
    }

    @Override
    public void delete(String name) throws IOException {
        if (!isInPlace()) {
            throw new IOException(folder + " has been emptied or replaced");
        }
        Files.deleteIfExists(folder.resolve(name));
        files.forget(name);
    }

    @Override
    public long length(String name) throws IOException {
        return Files.size(folder.resolve(name));
    }

    @Override
    public void read(String name, long position, ByteBuffer target) throws IOException {
        try (OpenFiles.Handle file = files.use(name)) {
            if (readsAtOnce && file.cached.get() == null) {
                CachedFile opened = new CachedFile(folder.resolve(name));
                if (!file.cached.compareAndSet(null, opened)) {
                    opened.close();
                }
            }
            for (long at = position; target.hasRemaining(); ) {
                int count = file.channel.read(window(target), at);
                if (count < 0) {
                    return;
                }
                target.position(target.position() + count);
                at += count;
            }
        }
    }

    /** Opening may block, so it is left to the ordinary read that follows a refusal. */
    @Override
    public boolean readAtOnce(String name, long position, ByteBuffer target) throws IOException {
        if (!readsAtOnce) {
            readsAtOnce = true;
        }
        try (OpenFiles.Handle file = files.useIfOpen(name)) {
            CachedFile cached = file == null ? null : file.cached.get();
            return cached != null && cached.read(position, target);
        }
    }

    /** A sync of blocks that the file has already need not write where they lie, or how long the file is. */
    @Override
    public long prepare(String name, long position) throws IOException {
        ByteBuffer zeros = DirectWrites.zeros();
        long end = position + zeros.remaining();
        if (directWrites.suit(position, zeros)) {
            write(name, position, zeros);
        }
        return end;
    }

    @Override
    public void write(String name, long position, ByteBuffer source) throws IOException {
        try (OpenFiles.Handle file = files.use(name)) {
            file.unsynced = true;
            for (long at = position; source.hasRemaining(); ) {
                FileChannel direct = directWrites.suit(at, source) ? directChannel(name, file) : null;
                int count = direct == null
                        ? file.channel.write(window(source), at)
                        : directWrites.write(direct, window(source), at);
                source.position(source.position() + count);
                at += count;
            }
        } catch (IOException failure) {
            throw classified(failure);
        }
    }

    @Override
    public void truncate(String name, long length) throws IOException {
        try (OpenFiles.Handle file = files.use(name)) {
            file.channel.truncate(length);
        }
    }

    @Override
    public void sync(String name) throws IOException {
        try (OpenFiles.Handle file = files.use(name)) {
            file.channel.force(false);
            file.unsynced = false;
        } catch (IOException failure) {
            throw classified(failure);
        }
    }

    @Override
    public void syncFolder() throws IOException {
        syncEntries(folder);
    }

    @Override
    public Space space() throws IOException {
        Filesystem filesystem = device;
        if (filesystem == null) {
            filesystem = new Filesystem(folder);
            device = filesystem;
        }
        return filesystem.space();
    }

    @Override
    public boolean isShared() {
        return true;
    }

    @Override
    public Path tableFolder(String name) {
        return folder.resolve(name);
    }

    @Override
    public void release() throws IOException {
        try {
            files.forgetAll();
        } finally {
            lock.release();
        }
    }

    @Override
    public String toString() {
        return folder.toString();
    }

    /** The sync goes to the first descriptor, so a second must not lead into a folder that has been swapped since. */
    private @Nullable FileChannel directChannel(String name, OpenFiles.Handle file) throws IOException {
        FileChannel direct = file.direct;
        if (direct == null || !direct.isOpen()) {
            direct = directWrites.open(folder.resolve(name));
            if (direct != null && !isInPlace()) {
                direct.close();
                return null;
            }
            file.direct = direct;
        }
        return direct;
    }

    /** Java gives only the text of an error number, and that in the user's language, so the free space is asked too. */
    private IOException classified(IOException failure) {
        String text = String.valueOf(failure.getMessage());
        boolean full = text.contains("No space left")
                || text.contains("quota exceeded")
                || (folder.toFile().getTotalSpace() > 0 && folder.toFile().getUsableSpace() == 0);
        return full ? new NoSpaceException("no space is left in " + folder, failure) : failure;
    }

    private static ByteBuffer window(ByteBuffer buffer) {
        int limit = buffer.isDirect() ? Integer.MAX_VALUE : HEAP_TRANSFER_BYTES_MAX;
        return buffer.slice(buffer.position(), Math.min(buffer.remaining(), limit));
    }

    private static void createDurably(Path path) throws IOException {
        Path parent = path.getParent();
        if (parent != null && !Files.isDirectory(path)) {
            createDurably(parent);
            Files.createDirectories(path);
            syncEntries(parent);
        }
    }

    private static void syncEntries(Path path) throws IOException {
        try (FileChannel entries = FileChannel.open(path)) {
            entries.force(true);
        }
    }
}
