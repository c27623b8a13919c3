package io.octavo.storage.engine;

import io.octavo.storage.blob.Channel;
import io.octavo.storage.file.Medium;
import io.octavo.storage.segment.Block;
import java.io.IOException;

/**
 * Decides how large segments are, and which puts still fit. Clients are to stop at the reserve. Other data may use half
 * of it, because packing small objects anew is how their space comes back. Journals and checkpoints may use a quarter
 * more, because deleting an object writes to them. The rest is for fences, deletions and compaction.
 */
public final class SpaceBudget {
    private static final long MIB = 1 << 20;
    private static final long SEGMENT_BYTES_MIN = 16L * Block.BYTES;

    private final Medium medium;
    private final Ledger ledger;
    private final long limitBytes;
    private volatile Medium.Space device;

    SpaceBudget(Medium medium, Ledger ledger, long limitBytes) throws IOException {
        this.medium = medium;
        this.ledger = ledger;
        this.limitBytes = limitBytes;
        device = medium.space();
    }

    /** Asks the device again: others may be filling or emptying it. */
    void refresh() throws IOException {
        device = medium.space();
    }

    public long capacityBytes() {
        return Math.min(limitBytes, device.totalBytes());
    }

    /** What puts to a channel may still take. */
    public long roomFor(Channel channel) {
        return roomKeeping(channel.equals(Channel.JOURNAL) || channel.equals(Channel.CHECKPOINTS) ? 1 : 2);
    }

    public long roomForClients() {
        return roomKeeping(4);
    }

    private long roomKeeping(int quartersOfReserve) {
        long underLimit = limitBytes - ledger.usedBytes() - reserveOf(limitBytes) / 4 * quartersOfReserve;
        long onDevice = device.freeBytes() - reserveOf(device.totalBytes()) / 4 * quartersOfReserve;
        return Math.max(0, Math.min(underLimit, onDevice));
    }

    /** Whether the disk is so nearly full that a little garbage is worth much copying. */
    boolean isTight() {
        return roomForClients() < reserveOf(capacityBytes());
    }

    /** Small disks get small segments, which are soon reclaimed, and large disks get few files. */
    public long segmentBytes() {
        long bySize = Math.clamp(ledger.usedBytes() / 32, 16 * MIB, 256 * MIB);
        return Math.max(SEGMENT_BYTES_MIN, Math.min(bySize, capacityBytes() / 32));
    }

    /** Leaves room for the indexes and the compactions of several disks on one device. */
    private long reserveOf(long totalBytes) {
        return Math.min(totalBytes / 8, 256 * MIB + 8 * segmentBytes());
    }
}
