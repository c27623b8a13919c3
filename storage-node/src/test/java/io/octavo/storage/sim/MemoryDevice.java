package io.octavo.storage.sim;

import io.octavo.storage.volume.Device;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.random.RandomGenerator;

/** A device in memory that keeps no more than it promises, and fails on demand. For one thread. */
public final class MemoryDevice implements Device {
    private final MemoryFile content = new MemoryFile();
    private final RandomGenerator random;
    private final Set<Long> badBytes = new HashSet<>();
    private long changesLeft = Long.MAX_VALUE;
    private boolean locked;
    private long syncs;

    public MemoryDevice(int bytes, RandomGenerator random) {
        this.random = random;
        content.write(0, ByteBuffer.allocate(bytes));
        content.sync();
    }

    /** Releases the lock and ends any failure of changes. Unsynced writes stay, as they do in the page cache. */
    public void killProcess() {
        locked = false;
        changesLeft = Long.MAX_VALUE;
    }

    /** Keeps a random share of the unsynced sectors. */
    public void cutPower() {
        killProcess();
        content.cutPower(random);
    }

    /** Lets so many more writes and syncs succeed, and fails all after them. */
    public void failAfter(long changes) {
        changesLeft = changes;
    }

    /** Fails every read that covers this byte, until it is written again. */
    public void failReadsAt(long position) {
        badBytes.add(position);
    }

    /** Flips a bit. */
    public void rot(long position) {
        ByteBuffer one = ByteBuffer.allocate(1);
        content.read(Math.toIntExact(position), one);
        content.write(
                Math.toIntExact(position), one.put(0, (byte) (one.get(0) ^ 1)).clear());
        content.sync();
    }

    public long syncs() {
        return syncs;
    }

    @Override
    public boolean lock() {
        boolean free = !locked;
        locked = true;
        return free;
    }

    @Override
    public boolean isInPlace() {
        return true;
    }

    @Override
    public long size() {
        return content.length();
    }

    @Override
    public void read(long position, ByteBuffer target) throws IOException {
        Objects.checkFromIndexSize(position, target.remaining(), size());
        if (badBytes.stream().anyMatch(bad -> bad >= position && bad < position + target.remaining())) {
            throw new IOException("Input/output error");
        }
        content.read((int) position, target);
    }

    @Override
    public void write(long position, ByteBuffer source) throws IOException {
        Objects.checkFromIndexSize(position, source.remaining(), size());
        countChange();
        badBytes.removeIf(bad -> bad >= position && bad < position + source.remaining());
        content.write((int) position, source);
    }

    @Override
    public void sync() throws IOException {
        countChange();
        syncs++;
        content.sync();
    }

    @Override
    public void release() {
        locked = false;
    }

    @Override
    public String toString() {
        return "device";
    }

    private void countChange() throws IOException {
        if (changesLeft-- <= 0) {
            throw new IOException("Input/output error");
        }
    }
}
