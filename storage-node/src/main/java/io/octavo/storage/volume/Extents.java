package io.octavo.storage.volume;

import io.octavo.storage.file.Medium;
import io.octavo.storage.file.NoSpaceException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
import java.util.BitSet;
import java.util.Collections;
import java.util.NavigableSet;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The files of a volume as they are now, synced or not. One thread at a time may change them, while any may read. */
final class Extents {
    private interface Transfer {
        void move(long position, ByteBuffer bytes) throws IOException;
    }

    private final Device device;
    private final Header header;
    private final ConcurrentNavigableMap<String, Allocation> files;
    private final BitSet taken = new BitSet();
    private final AtomicInteger free;

    /** Keeps an extent from changing hands under a read. */
    private final ReadWriteLock reuse = new ReentrantReadWriteLock();

    /** Extents are handed out in rotation, so that what is written together lies together. */
    private int cursor;

    Extents(Device device, Header header, AllocationTable table) {
        this.device = device;
        this.header = header;
        files = new ConcurrentSkipListMap<>(table.files());
        files.values().forEach(file -> file.extentsFrom(0).forEach(taken::set));
        free = new AtomicInteger(header.extents() - taken.cardinality());
    }

    Header header() {
        return header;
    }

    NavigableSet<String> names() {
        return Collections.unmodifiableNavigableSet(files.keySet());
    }

    Allocation of(String name) throws NoSuchFileException {
        Allocation file = files.get(name);
        if (file == null) {
            throw new NoSuchFileException(name);
        }
        return file;
    }

    Medium.Space space() {
        return new Medium.Space(
                (long) header.extents() * header.extentBytes(), (long) free.get() * header.extentBytes());
    }

    void read(String name, long position, ByteBuffer target) throws IOException {
        reuse.readLock().lock();
        try {
            Allocation file = of(name);
            transfer(file, position, target, Math.clamp(file.length() - position, 0, target.remaining()), device::read);
        } finally {
            reuse.readLock().unlock();
        }
    }

    /** The file with at least this length. It does not show until it is {@link #set}. */
    Allocation grow(Allocation file, long length) throws NoSpaceException {
        long lacking = Math.max(0, header.extentsFor(length) - file.count());
        if (lacking > free.get()) {
            throw new NoSpaceException("no space is left in " + device, null);
        }
        return length <= file.length()
                ? file
                : file.plus(IntStream.range(0, (int) lacking).map(_ -> take())).sized(length, header);
    }

    void write(Allocation file, long position, ByteBuffer source) throws IOException {
        transfer(file, position, source, source.remaining(), device::write);
    }

    void writeZeros(Allocation file, long from, long to) throws IOException {
        for (long at = from; at < to; at += header.extentBytes()) {
            write(file, at, ByteBuffer.allocate((int) Math.min(to - at, header.extentBytes())));
        }
    }

    /** Shows a file, or removes it if null. The extents that it loses are free, so the table must have let go of them. */
    void set(String name, @Nullable Allocation file) {
        Allocation old = file == null ? files.remove(name) : files.put(name, file);
        int kept = file == null ? 0 : file.count();
        if (old != null && old.count() > kept) {
            reuse.writeLock().lock();
            try {
                old.extentsFrom(kept).forEach(taken::clear);
                free.addAndGet(old.count() - kept);
            } finally {
                reuse.writeLock().unlock();
            }
        }
    }

    private int take() {
        int next = taken.nextClearBit(cursor);
        cursor = next < header.extents() ? next : taken.nextClearBit(0);
        taken.set(cursor);
        free.decrementAndGet();
        return cursor;
    }

    private void transfer(Allocation file, long position, ByteBuffer buffer, int count, Transfer transfer)
            throws IOException {
        for (long at = position; at < position + count; ) {
            int index = (int) (at / header.extentBytes());
            long offset = at % header.extentBytes();
            int piece = (int) Math.min(position + count - at, (long) file.runAt(index) * header.extentBytes() - offset);
            transfer.move(header.extentPosition(file.extent(index)) + offset, buffer.slice(buffer.position(), piece));
            buffer.position(buffer.position() + piece);
            at += piece;
        }
    }
}
