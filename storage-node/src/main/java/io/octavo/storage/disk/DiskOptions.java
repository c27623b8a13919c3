package io.octavo.storage.disk;

/**
 * The bounds of an open disk.
 *
 * @param capacityBytes the most that its segments may take up, if the device has that much
 * @param queueBytes how much data may wait to be written; all other changes may queue as much again
 * @param readers how many reads run at once
 * @param indexFlushBytes how much is appended between flushes of the index, and so replayed at most after a crash
 */
public record DiskOptions(long capacityBytes, long queueBytes, int readers, long indexFlushBytes) {
    public static final DiskOptions DEFAULT = new DiskOptions(Long.MAX_VALUE, 64 << 20, 4, 64 << 20);

    public DiskOptions {
        if (capacityBytes < 1 || queueBytes < 1 || readers < 1 || indexFlushBytes < 1) {
            throw new IllegalArgumentException("every bound of a disk must be positive");
        }
    }

    public DiskOptions withCapacity(long bytes) {
        return new DiskOptions(bytes, queueBytes, readers, indexFlushBytes);
    }
}
