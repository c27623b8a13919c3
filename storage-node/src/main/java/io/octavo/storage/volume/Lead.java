package io.octavo.storage.volume;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.FormatException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The start of a device, by which a volume is told from a blank device and from anything else. */
final class Lead {
    private static final int WINDOW_BYTES = 1 << 20;
    private static final int WINDOWS_MAX = 256;
    private static final int LEADING_WINDOWS = 32;

    private final Device device;

    Lead(Device device) {
        this.device = device;
    }

    /**
     * The header, or null if the device is blank.
     *
     * @throws ForeignDataException if it holds something else
     * @throws FormatException if it is a volume that cannot be used, or is too small to be one
     */
    @Nullable
    Header read() throws IOException {
        long size = requireSize();
        Header header = findHeader();
        if (header == null) {
            requireZeros(size);
            return null;
        }
        long needed = header.extentPosition(header.extents());
        if (header.ready() && size < needed) {
            throw new FormatException("the volume has been cut short, from %d bytes to %d".formatted(needed, size));
        }
        return header.ready() ? header : null;
    }

    /** Makes the device blank with its first write, then clears both ends, where other formats keep signatures. */
    Header erase(long id) throws IOException {
        long size = requireSize();
        Header header = Header.plan(id, size);
        write(0, header);
        device.write(Header.BYTES, ByteBuffer.allocate(Header.LEAD_BYTES - Header.BYTES));
        device.write(size - WINDOW_BYTES, ByteBuffer.allocate(WINDOW_BYTES));
        write(1, header);
        return header;
    }

    /** Writes the copies that do not hold this header. */
    void publish(Header header) throws IOException {
        for (int copy = 0; copy < 2; copy++) {
            if (!header.encode().equals(sectorIfReadable(copy))) {
                write(copy, header);
            }
        }
    }

    /** Whether nobody has written over the start of the volume or cut off its end. */
    boolean shows(Header header) throws IOException {
        return device.size() >= header.extentPosition(header.extents()) && Header.hasMagic(sector(0));
    }

    /** The second copy stands in for a first that has rotted, but not for one that a new filesystem has replaced. */
    private @Nullable Header findHeader() {
        Bytes first = sectorIfReadable(0);
        Header header = first == null ? null : Header.decode(first);
        if (header != null) {
            return header;
        }
        Bytes second = sectorIfReadable(1);
        Header spare = second == null ? null : Header.decode(second);
        boolean marked = first != null && Header.hasMagic(first);
        if (spare == null && marked) {
            throw new FormatException("both copies of the volume's header are damaged");
        }
        if (spare != null && first != null && !marked) {
            throw new FormatException("it was a volume, but something else has been written over its start");
        }
        return spare;
    }

    /**
     * Reads all of a small device. Of a large one it reads the start, where a first partition outlives its table, and
     * evenly spaced windows up to the end.
     */
    private void requireZeros(long size) throws IOException {
        long windows = Math.min(WINDOWS_MAX, Math.ceilDiv(size, WINDOW_BYTES));
        long leading = Math.min(LEADING_WINDOWS, windows - 1);
        long spread = size - leading * WINDOW_BYTES;
        byte[] window = new byte[WINDOW_BYTES];
        byte[] zeros = new byte[WINDOW_BYTES];
        for (long index = 0; index < windows; index++) {
            long position = index < leading
                    ? index * WINDOW_BYTES
                    : size - WINDOW_BYTES - spread * (windows - 1 - index) / (windows - leading);
            device.read(position, ByteBuffer.wrap(window));
            int mismatch = Arrays.mismatch(window, zeros);
            if (mismatch >= 0) {
                throw new ForeignDataException(position + mismatch);
            }
        }
    }

    private long requireSize() throws IOException {
        long size = device.size();
        if (size < Header.DEVICE_BYTES_MIN) {
            throw new FormatException("it is not a folder, and has %d bytes where a volume needs at least %d MiB"
                    .formatted(size, Header.DEVICE_BYTES_MIN >> 20));
        }
        return size;
    }

    private void write(int copy, Header header) throws IOException {
        device.write(Header.positionOf(copy), header.encode().toBuffer());
        device.sync();
    }

    private Bytes sector(int copy) throws IOException {
        byte[] sector = new byte[Header.BYTES];
        device.read(Header.positionOf(copy), ByteBuffer.wrap(sector));
        return Bytes.wrap(sector);
    }

    private @Nullable Bytes sectorIfReadable(int copy) {
        try {
            return sector(copy);
        } catch (IOException _) {
            return null;
        }
    }
}
