package io.octavo.storage.index;

import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Position;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.bytes.FormatException;
import io.octavo.storage.segment.Packet;
import io.octavo.storage.segment.Place;
import io.octavo.storage.segment.Placed;
import io.octavo.storage.segment.SegmentStream;
import io.octavo.storage.table.Cursor;
import io.octavo.storage.table.Table;
import io.octavo.storage.vdisk.Marks;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The state that a disk's packets lead to. One thread applies synced packets, each stream in its order. Applying a run
 * of them again changes nothing, so a table that has lost its last writes catches up from its recorded progress.
 */
public final class DiskIndex {
    private static final int VERSION = 1;

    private final Table table;
    private final Holdings holdings;
    private final PendingRows rows;
    private final Copies copies;
    private final MarkBook marks;
    private final IndexReader reader;

    /** Says what the disk still has. Packets about anything else are ignored. */
    public interface Holdings {
        boolean hasVDisk(int serial);

        boolean hasSegment(int id);
    }

    /** The blocks of a stream before this one have been applied. */
    public record Progress(int segment, int block) {}

    /** Takes up a table that is empty or is this incarnation's index. Any other is a {@link FormatException}. */
    public DiskIndex(Table table, long incarnation, Holdings holdings) {
        this.table = table;
        this.holdings = holdings;
        rows = new PendingRows(table);
        Bytes ownerKey = RowKind.OWNER.key().finish();
        Bytes owner = new Encoder().u8(VERSION).u64(incarnation).finish();
        Bytes recorded = table.get(ownerKey);
        if (recorded == null) {
            rows.put(ownerKey, owner);
        } else if (!recorded.equals(owner)) {
            throw new FormatException("the index was built for another disk or by another version");
        }
        copies = new Copies(rows);
        marks = new MarkBook(rows);
        reader = new IndexReader(table);
    }

    public IndexReader reader() {
        return reader;
    }

    public MarkBook marks() {
        return marks;
    }

    /** What a segment's live parts and needed deletions take up. For any thread. */
    public long liveBytes(int segment) {
        return copies.liveBytes(segment);
    }

    public Progress progress(SegmentStream stream) {
        Bytes row = table.get(RowKind.PROGRESS.key(stream::encode));
        if (row == null) {
            return new Progress(0, 0);
        }
        Decoder in = new Decoder(row);
        return new Progress(in.u32(), in.u32());
    }

    /** Applies a packet. Readers see it after {@link #advance} at the latest. */
    public void apply(Placed placed) {
        int segment = placed.extent().place().segment();
        switch (placed.packet()) {
            case Packet.Part part -> {
                if (holdings.hasVDisk(part.key().vdisk()) && !marks.isUnderBarrier(part.key())) {
                    delete(part.replaces(), segment);
                    copies.add(new StoredPart(part.key(), placed.extent()));
                }
            }
            case Packet.Deletion deletion -> delete(deletion.target(), segment);
            case Packet.Fence fence -> {
                if (holdings.hasVDisk(fence.vdisk())) {
                    marks.record(fence);
                }
            }
            case Packet.Barrier barrier -> {
                if (holdings.hasVDisk(barrier.vdisk())) {
                    raise(barrier);
                }
            }
            case Packet.Label _, Packet.Member _ -> {}
        }
        rows.commitIfLarge();
    }

    public void advance(SegmentStream stream, Progress progress) {
        Bytes row = new Encoder(8).u32(progress.segment()).u32(progress.block()).finish();
        rows.put(RowKind.PROGRESS.key(stream::encode), row);
        rows.commit();
    }

    /** Drops the rows of every segment and VDisk that the disk no longer has. */
    public void prune() {
        for (int segment : copies.segments()) {
            if (!holdings.hasSegment(segment)) {
                copies.forget(segment);
            }
        }
        for (int vdisk : vdisksWithParts()) {
            if (!holdings.hasVDisk(vdisk)) {
                Bytes prefix = RowKind.PART.key(vdisk);
                copies.removeAll(prefix, prefix.prefixEnd());
            }
        }
        marks.retain(holdings::hasVDisk);
        rows.commit();
    }

    /** Drops the rows of one segment that the disk no longer has. */
    public void forget(int segment) {
        copies.forget(segment);
        rows.commit();
    }

    private void delete(@Nullable Place target, int holder) {
        if (target != null && holdings.hasSegment(target.segment())) {
            copies.delete(target, holder);
        }
    }

    /** The barrier's row follows the removals, so that an interrupted sweep is done again. */
    private void raise(Packet.Barrier packet) {
        Marks.Barrier barrier = packet.barrier();
        Position old = marks.barrier(packet.vdisk(), barrier.tablet(), barrier.channel());
        if (old.isBefore(barrier.position())) {
            BlobId from = BlobId.first(barrier.tablet(), barrier.channel(), old);
            BlobId to = BlobId.first(barrier.tablet(), barrier.channel(), barrier.position());
            copies.removeAll(IndexReader.keyOf(packet.vdisk(), from), IndexReader.keyOf(packet.vdisk(), to));
            marks.record(packet);
        }
    }

    private List<Integer> vdisksWithParts() {
        rows.commit();
        List<Integer> vdisks = new ArrayList<>();
        try (Cursor cursor = table.scan(RowKind.PART.key().finish())) {
            while (cursor.valid()) {
                vdisks.add(RowKind.fieldsOf(cursor.key()).u32());
                cursor.seek(RowKind.PART.key(vdisks.getLast() + 1));
            }
        }
        return vdisks;
    }
}
