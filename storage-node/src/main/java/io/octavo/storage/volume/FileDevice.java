package io.octavo.storage.volume;

import static java.util.Objects.requireNonNull;

import io.octavo.storage.file.FolderMedium;
import io.octavo.storage.file.Medium;
import io.octavo.storage.file.NoSpaceException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import org.jspecify.annotations.Nullable;

/** A block device or a regular file. */
public final class FileDevice implements Device {
    private static final int TYPE_BITS = 0xF000;
    private static final int BLOCK_DEVICE = 0x6000;

    private final Path path;
    private volatile @Nullable Locked locked;

    /** The folder around the device is never locked or listed. It keeps the descriptor open through interrupts. */
    private record Locked(DeviceLock lock, Object fileKey, Medium folder, String name) {}

    public FileDevice(Path path) {
        this.path = path.toAbsolutePath();
    }

    /** Whether a path is meant as a device. A missing one in /dev is, lest a folder be made for it in memory. */
    public static boolean isNamedBy(Path path) {
        Path absolute = path.toAbsolutePath().normalize();
        return Files.exists(path)
                ? !Files.isDirectory(path)
                : absolute.startsWith("/dev") && !absolute.startsWith("/dev/shm");
    }

    /** Refuses pipes, terminals and the like, which even opening may block on or disturb. */
    public static void requireSeekable(Path path) throws IOException {
        if (!Files.isRegularFile(path) && !isBlockDevice(path)) {
            throw new IOException(path + " is neither a block device nor a regular file");
        }
    }

    @Override
    public boolean lock() throws IOException {
        Path real = path.toRealPath();
        requireSeekable(real);
        Object fileKey = fileKey();
        DeviceLock lock = DeviceLock.tryLock(real, isBlockDevice(real));
        if (lock != null) {
            Medium folder = FolderMedium.withoutDirectWrites(requireNonNull(real.getParent()));
            locked = new Locked(lock, fileKey, folder, real.getFileName().toString());
        }
        return lock != null;
    }

    @Override
    public boolean isInPlace() throws IOException {
        try {
            return fileKey().equals(held().fileKey());
        } catch (NoSuchFileException _) {
            return false;
        }
    }

    /** Only an open descriptor tells the size of a block device. */
    @Override
    public long size() throws IOException {
        try (FileChannel channel = FileChannel.open(path)) {
            return channel.size();
        }
    }

    @Override
    public void read(long position, ByteBuffer target) throws IOException {
        Locked held = held();
        held.folder().read(held.name(), position, target);
        if (target.hasRemaining()) {
            throw new EOFException(path + " has been cut short");
        }
    }

    @Override
    public void write(long position, ByteBuffer source) throws IOException {
        Locked held = held();
        try {
            held.folder().write(held.name(), position, source);
        } catch (NoSpaceException | NoSuchFileException cause) {
            throw failed(cause);
        }
    }

    @Override
    public void sync() throws IOException {
        Locked held = held();
        try {
            held.folder().sync(held.name());
        } catch (NoSpaceException | NoSuchFileException cause) {
            throw failed(cause);
        }
    }

    @Override
    public synchronized void release() throws IOException {
        Locked held = locked;
        locked = null;
        if (held != null) {
            try (DeviceLock _ = held.lock()) {
                held.folder().release();
            }
        }
    }

    @Override
    public String toString() {
        return path.toString();
    }

    /** A sparse file that cannot be filled in is a device that loses writes, not a volume that is full. */
    private IOException failed(IOException cause) {
        return new IOException("cannot write to " + path + ": " + cause, cause);
    }

    private Locked held() throws ClosedChannelException {
        Locked held = locked;
        if (held == null) {
            throw new ClosedChannelException();
        }
        return held;
    }

    private Object fileKey() throws IOException {
        return Files.readAttributes(path, BasicFileAttributes.class).fileKey();
    }

    private static boolean isBlockDevice(Path path) throws IOException {
        return ((Integer) Files.getAttribute(path, "unix:mode") & TYPE_BITS) == BLOCK_DEVICE;
    }
}
