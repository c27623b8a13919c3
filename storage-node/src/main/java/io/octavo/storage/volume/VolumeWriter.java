package io.octavo.storage.volume;

import io.octavo.storage.file.NoSpaceException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * Changes the files of a volume, in the order that two invariants need. For one thread at a time.
 *
 * <ul>
 *   <li>The table records a length only once every byte below it is synced. So a file never shows what its extents
 *       held before.
 *   <li>An extent is reused only once the table has durably let go of it.
 * </ul>
 */
final class VolumeWriter {
    /** A file that grows by less than a quarter of this gets this many zeros, so that most syncs need no table. */
    private static final int PADDING_BYTES = 256 << 10;

    private final Device device;
    private final Header header;
    private final Extents extents;
    private final TableWriter table;

    VolumeWriter(Device device, Extents extents, TableWriter table) {
        this.device = device;
        this.extents = extents;
        this.table = table;
        header = extents.header();
    }

    void create(String name) throws IOException {
        if (!extents.names().contains(name) && extents.names().size() >= header.extents()) {
            throw new NoSpaceException("no space for another file is left in " + device, null);
        }
        table.commit(AllocationTable.change(name, Allocation.EMPTY, Allocation.EMPTY));
        extents.set(name, Allocation.EMPTY);
    }

    void delete(String name) throws IOException {
        if (extents.names().contains(name)) {
            table.commit(List.of(AllocationTable.removal(name)));
            extents.set(name, null);
        }
    }

    void write(String name, long position, ByteBuffer source) throws IOException {
        Allocation old = extents.of(name);
        Allocation file = extents.grow(old, position + source.remaining());
        extents.writeZeros(file, old.length(), position);
        extents.write(file, position, source);
        extents.set(name, file);
    }

    void truncate(String name, long length) throws IOException {
        Allocation file = extents.of(name);
        if (length <= file.length()) {
            Allocation cut = file.sized(length, header);
            if (length < table.recorded(name).length()) {
                table.commit(AllocationTable.change(name, table.recorded(name), cut));
            }
            extents.set(name, cut);
        }
    }

    void sync(String name) throws IOException {
        Allocation file = extents.of(name);
        Allocation recorded = table.recorded(name);
        long growth = file.length() - recorded.length();
        if (growth <= 0) {
            device.sync();
            return;
        }
        long padding = growth < PADDING_BYTES / 4 ? PADDING_BYTES : 0;
        long length = Math.min(file.length() + padding, (long) file.count() * header.extentBytes());
        extents.writeZeros(file, file.length(), length);
        device.sync();
        table.commit(AllocationTable.change(name, recorded, file.sized(length, header)));
    }
}
