package io.octavo.storage.sim;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.random.RandomGenerator;

/** A file as the page cache shows it, and as the device holds it. */
final class MemoryFile {
    private static final int SECTOR_BYTES = 512;

    private byte[] cached = new byte[0];
    private byte[] stored = new byte[0];
    private int cachedLength;
    private int storedLength;
    private final BitSet dirtySectors = new BitSet();
    private boolean warm;

    int length() {
        return cachedLength;
    }

    /** Whether it has been read since the power came on, and so can be read without the device. */
    boolean isWarm() {
        return warm;
    }

    void read(int position, ByteBuffer target) {
        warm = true;
        if (position < cachedLength) {
            target.put(cached, position, Math.min(target.remaining(), cachedLength - position));
        }
    }

    void write(int position, ByteBuffer source) {
        int end = position + source.remaining();
        makeRoom(end);
        source.get(cached, position, end - position);
        cachedLength = Math.max(cachedLength, end);
        markDirty(position, end);
    }

    void truncate(int length) {
        if (length < cachedLength) {
            Arrays.fill(cached, length, cachedLength, (byte) 0);
            markDirty(length, cachedLength);
            cachedLength = length;
        }
    }

    void sync() {
        dirtySectors.stream().forEach(this::store);
        dirtySectors.clear();
        storedLength = cachedLength;
    }

    /** Any of the unsynced sectors may have reached the device, and the length may be anywhere between old and new. */
    void cutPower(RandomGenerator random) {
        double share = new double[] {0, 0.5, 0.98, 1}[random.nextInt(4)];
        dirtySectors.stream().filter(_ -> random.nextDouble() < share).forEach(this::store);
        dirtySectors.clear();
        storedLength = switch (random.nextInt(4)) {
            case 0 -> storedLength;
            case 1 -> random.nextInt(Math.min(storedLength, cachedLength), Math.max(storedLength, cachedLength) + 1);
            default -> cachedLength;
        };
        Arrays.fill(stored, storedLength, stored.length, (byte) 0);
        warm = false;
        cached = stored.clone();
        cachedLength = storedLength;
    }

    private void markDirty(int from, int to) {
        dirtySectors.set(from / SECTOR_BYTES, Math.ceilDiv(to, SECTOR_BYTES));
    }

    private void store(int sector) {
        System.arraycopy(cached, sector * SECTOR_BYTES, stored, sector * SECTOR_BYTES, SECTOR_BYTES);
    }

    private void makeRoom(int length) {
        if (length > cached.length) {
            int capacity = Math.max(2 * cached.length, Math.ceilDiv(length, SECTOR_BYTES) * SECTOR_BYTES);
            cached = Arrays.copyOf(cached, capacity);
            stored = Arrays.copyOf(stored, capacity);
        }
    }
}
