package io.octavo.storage.engine;

import io.octavo.storage.blob.Channel;
import io.octavo.storage.file.Ballast;
import io.octavo.storage.file.Medium;
import io.octavo.storage.segment.Block;
import io.octavo.storage.segment.SegmentStream;
import java.io.IOException;

/**
 * Decides how large segments are, and what still fits. As a disk fills up, its writers stop in this order:
 *
 * <ol>
 *   <li>clients that store something, at the reserve;
 *   <li>other data, at half of it, because packing small objects anew is how their space comes back;
 *   <li>clients that delete, at the floor;
 *   <li>checkpoints and compaction, at half of the floor, because they give the journal's space back;
 *   <li>journals, at a quarter of it. The rest is for fences, barriers and deletions.
 * </ol>
 *
 * <p>Another program keeps to no reserve, so a disk on a shared device holds ballast. The last three may spend it, all but
 * a quarter, which is kept for the next start.
 */
public final class SpaceBudget {
    private static final long MIB = 1 << 20;
    private static final long SEGMENT_BYTES_MIN = 16L * Block.BYTES;
    private static final long BALLAST_BYTES_MIN = MIB / 2;
    private static final long BALLAST_STEP_BYTES = 8 * MIB;

    /** For what a batch adds to its packets: the opening of a segment, padding and a marker. */
    private static final long WRITE_MARGIN_BYTES = 4L * Block.BYTES;

    private final Medium medium;
    private final Ledger ledger;
    private final long limitBytes;
    private final Ballast ballast;
    private volatile Medium.Space device;

    SpaceBudget(Medium medium, Ledger ledger, long limitBytes) throws IOException {
        this.medium = medium;
        this.ledger = ledger;
        this.limitBytes = limitBytes;
        ballast = new Ballast(medium);
        device = medium.space();
    }

    /** Asks the device again: others may be filling or emptying it. */
    void refresh() throws IOException {
        device = medium.space();
    }

    /** Keeps the figures true until the device is next asked. */
    void noteWritten(long bytes) {
        Medium.Space before = device;
        device = new Medium.Space(before.totalBytes(), Math.max(0, before.freeBytes() - bytes));
    }

    public long capacityBytes() {
        return Math.min(limitBytes, device.totalBytes());
    }

    public long roomForClients() {
        return roomAboveReserve(1);
    }

    /** What the journal entries of clients may still take. */
    public long roomForChanges() {
        return roomAboveFloor(1);
    }

    /** What puts to a channel may still take. */
    public long roomFor(Channel channel) {
        return channel.equals(Channel.JOURNAL)
                ? roomAboveFloor(4)
                : channel.equals(Channel.CHECKPOINTS) ? roomAboveFloor(2) : roomAboveReserve(2);
    }

    /** What the copy of a segment may take. */
    long roomForCompacting(SegmentStream stream) {
        return roomAboveFloor(stream == SegmentStream.JOURNAL ? 4 : 2);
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

    /** Journal segments die within seconds, so larger ones would only hold more garbage, and take longer to delete. */
    long segmentBytes(SegmentStream stream) {
        long bytes = segmentBytes();
        return stream == SegmentStream.JOURNAL ? Math.min(bytes, Math.max(16 * MIB, bytes / 4)) : bytes;
    }

    /** Brings the ballast a step closer to its size. It grows only out of the clients' room. For the writer. */
    void tendBallast() throws IOException {
        long wanted = ballastWanted();
        if (ballast.bytes() > wanted + wanted / 4) {
            ballast.shrinkTo(wanted);
        } else {
            ballast.growTo(Math.min(wanted, ballast.bytes() + Math.min(BALLAST_STEP_BYTES, roomForClients())));
        }
    }

    /** Gives up the ballast that a write needs, and little more: the other program may still be taking all it can. */
    void prepareToWrite(long bytes) throws IOException {
        long lacking = bytes + WRITE_MARGIN_BYTES - device.freeBytes();
        if (lacking > 0) {
            spendBallast(lacking);
        }
    }

    /** A start may have all of the ballast, since tables are written then. */
    void prepareToStart() throws IOException {
        if (device.freeBytes() < 4 * ballastWanted() && ballast.shrinkTo(0)) {
            refresh();
        }
    }

    /** After a write that ran out of space unwarned. Returns whether there was any to spend. For the writer. */
    public boolean spendSomeBallast() throws IOException {
        return spendBallast(ballastWanted() / 8);
    }

    private boolean spendBallast(long bytes) throws IOException {
        long kept = (ballast.bytes() - bytes) / Block.BYTES * Block.BYTES;
        boolean spent = ballast.shrinkTo(Math.max(ballastWanted() / 4, kept));
        refresh();
        return spent;
    }

    private long roomAboveReserve(int divisor) {
        long underLimit = limitBytes - ledger.usedBytes() - reserveOf(limitBytes) / divisor;
        long onDevice = device.freeBytes() - reserveOf(device.totalBytes()) / divisor;
        return Math.max(0, Math.min(underLimit, onDevice));
    }

    /** Where ballast may be all that is left, the floor has to lie within it. */
    private long roomAboveFloor(int divisor) {
        long quarter = ballastWanted() / 4;
        long floor = medium.isShared() ? quarter : reserveOf(device.totalBytes()) / 8;
        long underLimit = limitBytes - ledger.usedBytes() - reserveOf(limitBytes) / 8 / divisor;
        long onDevice = device.freeBytes() + Math.max(0, ballast.bytes() - quarter) - floor / divisor;
        return Math.max(0, Math.min(underLimit, onDevice));
    }

    private long ballastWanted() {
        long byUse = Math.max(BALLAST_BYTES_MIN, ledger.usedBytes() / 64);
        return medium.isShared() ? Math.min(byUse, reserveOf(device.totalBytes()) / 16) : 0;
    }

    /** Leaves room for the indexes and the compactions of several disks on one device, and for a few whole blobs. */
    private long reserveOf(long totalBytes) {
        long share = Math.max(totalBytes / 8, Math.min(totalBytes / 4, 32 * MIB));
        return Math.min(share, 256 * MIB + 8 * segmentBytes());
    }
}
