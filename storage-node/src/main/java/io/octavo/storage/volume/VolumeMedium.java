package io.octavo.storage.volume;

import static java.util.Objects.requireNonNull;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.file.Medium;
import io.octavo.storage.file.NoSpaceException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * A medium on a device. Creations, deletions and truncations are durable at once. Unless a file was truncated to its
 * length, the next user may find zeros after its end.
 */
public final class VolumeMedium implements Medium {
    private interface Change {
        void apply(VolumeWriter writer) throws IOException;
    }

    private final Device device;
    private final Lead lead;
    private final Path tableFolders;
    private final RandomGenerator random;

    /** Null while there is no volume. */
    private volatile @Nullable Extents extents;

    // Guarded by this.
    private boolean locked;
    private boolean blank;
    private TableReader.@Nullable Found found;
    private @Nullable VolumeWriter writer;
    private @Nullable IOException failure;

    /** @param tableFolders where volumes keep their tables, each in a folder of its own */
    public VolumeMedium(Device device, Path tableFolders, RandomGenerator random) {
        this.device = device;
        this.tableFolders = tableFolders;
        this.random = random;
        lead = new Lead(device);
    }

    /**
     * The lock is held after either exception, so that the device can be erased.
     *
     * @throws ForeignDataException if the device is neither blank nor a volume
     * @throws FormatException if it is a volume that cannot be used, or is too small to be one
     */
    @Override
    public synchronized boolean lock() throws IOException {
        locked = device.lock();
        if (locked) {
            Header header = lead.read();
            blank = header == null;
            if (header != null) {
                TableReader.Found table = new TableReader(device, header).read();
                found = table;
                extents = new Extents(device, header, table.table());
            }
        }
        return locked;
    }

    public synchronized boolean isLocked() {
        return locked;
    }

    /** Makes a locked device blank, whatever it holds. It has to be claimed anew. */
    public synchronized void erase() throws IOException {
        if (!locked) {
            throw new IOException("it is not locked");
        }
        extents = null;
        found = null;
        writer = null;
        blank = false;
        lead.erase(random.nextLong());
        blank = true;
        failure = null;
    }

    /** Makes a blank device an empty volume, and repairs the header and the table of any other. */
    @Override
    public synchronized boolean claim() throws IOException {
        if (writer != null) {
            return true;
        }
        Extents files = extents;
        TableReader.Found table = found;
        // What was found is out of date once writing begins, whether or not that succeeds.
        found = null;
        if (blank) {
            blank = false;
            Header header = lead.erase(random.nextLong()).madeReady();
            table = new TableReader.Found(new AllocationTable(header), 0, 0);
            files = new Extents(device, header, table.table());
        }
        if (files == null || table == null) {
            throw new IOException("it is neither blank nor a usable volume");
        }
        TableWriter tableWriter = new TableWriter(device, files.header(), table, random);
        lead.publish(files.header());
        extents = files;
        writer = new VolumeWriter(device, files, tableWriter);
        return true;
    }

    @Override
    public boolean isInPlace() throws IOException {
        Extents files = extents;
        return files != null && device.isInPlace() && lead.shows(files.header());
    }

    @Override
    public boolean exists() {
        return true;
    }

    @Override
    public List<String> list() {
        Extents files = extents;
        return files == null ? List.of() : List.copyOf(files.names());
    }

    @Override
    public void create(String name) throws IOException {
        if (Bytes.utf8(name).length() > AllocationTable.NAME_BYTES_MAX) {
            throw new IllegalArgumentException("the name " + name + " is too long for a volume");
        }
        requireInPlace();
        change(files -> files.create(name));
    }

    @Override
    public void delete(String name) throws IOException {
        requireInPlace();
        change(files -> files.delete(name));
    }

    @Override
    public long length(String name) throws IOException {
        return holding(name).of(name).length();
    }

    @Override
    public void read(String name, long position, ByteBuffer target) throws IOException {
        holding(name).read(name, position, target);
    }

    @Override
    public void write(String name, long position, ByteBuffer source) throws IOException {
        change(files -> files.write(name, position, source));
    }

    @Override
    public void truncate(String name, long length) throws IOException {
        change(files -> files.truncate(name, length));
    }

    @Override
    public void sync(String name) throws IOException {
        change(files -> files.sync(name));
    }

    @Override
    public void syncFolder() {}

    @Override
    public Space space() {
        Extents files = extents;
        return files == null ? new Space(0, 0) : files.space();
    }

    @Override
    public boolean isShared() {
        return false;
    }

    @Override
    public Path tableFolder(String name) {
        long id = requireNonNull(extents, "there is no volume").header().id();
        return tableFolders.resolve(HexFormat.of().toHexDigits(id)).resolve(name);
    }

    @Override
    public synchronized void release() throws IOException {
        blank = false;
        found = null;
        writer = null;
        if (locked) {
            locked = false;
            device.release();
        }
    }

    @Override
    public String toString() {
        return device.toString();
    }

    /** All files share each sync, and the system reports a lost write only once. So one failure ends all changes. */
    private synchronized void change(Change change) throws IOException {
        if (failure != null) {
            throw new IOException("an earlier write has failed: " + failure.getMessage(), failure);
        }
        if (writer == null) {
            throw new IOException("it has not been claimed");
        }
        try {
            change.apply(writer);
        } catch (NoSuchFileException | NoSpaceException harmless) {
            throw harmless;
        } catch (IOException failed) {
            failure = failed;
            throw failed;
        }
    }

    private void requireInPlace() throws IOException {
        if (!isInPlace()) {
            throw new IOException(device + " has been emptied or replaced");
        }
    }

    private Extents holding(String name) throws NoSuchFileException {
        Extents files = extents;
        if (files == null) {
            throw new NoSuchFileException(name);
        }
        return files;
    }
}
