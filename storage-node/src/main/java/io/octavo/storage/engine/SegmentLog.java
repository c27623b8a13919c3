package io.octavo.storage.engine;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.file.NoSpaceException;
import io.octavo.storage.index.DiskIndex;
import io.octavo.storage.label.DiskLabel;
import io.octavo.storage.label.Segment;
import io.octavo.storage.segment.Block;
import io.octavo.storage.segment.Extent;
import io.octavo.storage.segment.Packet;
import io.octavo.storage.segment.Place;
import io.octavo.storage.segment.SegmentFiles;
import io.octavo.storage.segment.SegmentStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Appends batches to the two streams, and applies each to the index once it is synced. For the writer. */
final class SegmentLog {
    /** A journal segment of this length is busy enough to have its room prepared. */
    private static final int BUSY_BLOCKS = 128;

    /** A batch of data of this length goes past the page cache, and would have to wait for a marker to leave it. */
    private static final int LARGE_BATCH_BLOCKS = 8;
    /** Prepared room counts as neither used nor free, so a disk that is short of room gets none. */
    private static final long PREPARING_ROOM_BYTES_MIN = 256 << 20;

    private final SegmentFiles files;
    private final Ledger ledger;
    private final IndexKeeper indexes;
    private final SpaceBudget space;
    private final Bytes owner;
    private final Queue<Integer> removed = new ConcurrentLinkedQueue<>();
    private long appendedBytes;
    private int preparedSegment = -1;
    private long preparedBlocks;
    private boolean owesMarker;

    SegmentLog(SegmentFiles files, Ledger ledger, IndexKeeper indexes, SpaceBudget space, DiskLabel label) {
        this.files = files;
        this.ledger = ledger;
        this.indexes = indexes;
        this.space = space;
        owner = label.withMap(Bytes.EMPTY).encode();
    }

    /** How much has been appended since the disk was opened. */
    long appendedBytes() {
        return appendedBytes;
    }

    void append(SegmentStream stream, List<Packet> packets) throws IOException {
        if (packets.isEmpty()) {
            return;
        }
        space.prepareToWrite(packets.stream().mapToLong(SegmentLog::mostBytesOf).sum());
        Segment segment = ledger.openSegment(stream);
        if (segment == null || segment.bytes() >= space.segmentBytes(stream)) {
            segment = startSegment(stream);
        }
        SegmentFiles.Appended appended = files.append(segment.id(), segment.blocks(), packets);
        if (stream == SegmentStream.DATA) {
            owesMarker = appended.blocks() - segment.blocks() >= LARGE_BATCH_BLOCKS;
        }
        if (stream != SegmentStream.DATA || !owesMarker) {
            files.mark(segment.id(), appended.blocks());
        }
        ledger.grow(segment, appended.blocks());
        space.noteWritten((long) (appended.blocks() - segment.blocks()) * Block.BYTES);
        appendedBytes += (long) (appended.blocks() - segment.blocks()) * Block.BYTES;
        DiskIndex index = indexes.current();
        appended.packets().forEach(index::apply);
        index.advance(stream, new DiskIndex.Progress(segment.id(), appended.blocks()));
        if (stream == SegmentStream.JOURNAL && appended.blocks() >= BUSY_BLOCKS) {
            prepareAhead(segment.id(), appended.blocks());
        }
    }

    boolean owesMarker() {
        return owesMarker;
    }

    void writeMarker() throws IOException {
        Segment segment = ledger.openSegment(SegmentStream.DATA);
        if (owesMarker && segment != null) {
            files.mark(segment.id(), segment.blocks());
        }
        owesMarker = false;
    }

    /** Seals the stream's open segment, if it has one. Its next append starts another. */
    void seal(SegmentStream stream) throws IOException {
        Segment segment = ledger.openSegment(stream);
        if (segment != null) {
            ledger.save(roster -> roster.with(segment.sealed()));
            files.trim(segment.id(), segment.blocks());
        }
    }

    /** Gives up a sealed segment that holds nothing live. Its file stays until {@link #deleteRemoved} or the next start. */
    void remove(Segment segment) throws IOException {
        boolean holdsLatestMarks = segment.stream() == SegmentStream.JOURNAL
                && ledger.segments().tailMap(segment.id(), false).values().stream()
                        .noneMatch(later -> later.stream() == SegmentStream.JOURNAL);
        if (holdsLatestMarks) {
            space.prepareToWrite(0);
            startSegment(SegmentStream.JOURNAL);
        }
        ledger.save(roster -> roster.withoutSegment(segment.id()));
        removed.add(segment.id());
        indexes.current().forget(segment.id());
    }

    boolean hasRemoved() {
        return !removed.isEmpty();
    }

    /** For any thread. */
    void deleteRemoved() throws IOException {
        for (Integer segment = removed.poll(); segment != null; segment = removed.poll()) {
            files.delete(segment);
        }
        space.refresh();
    }

    private void prepareAhead(int segment, int blocks) throws IOException {
        long afterMarker = blocks + 1L;
        if (segment != preparedSegment) {
            preparedSegment = segment;
            preparedBlocks = 0;
        }
        if (preparedBlocks - afterMarker < BUSY_BLOCKS / 4 && space.roomForClients() >= PREPARING_ROOM_BYTES_MIN) {
            try {
                preparedBlocks = files.prepare(segment, Math.max(preparedBlocks, afterMarker));
            } catch (NoSpaceException _) {
                // The batch is safe, and the next finds out for itself whether it fits.
            }
        }
    }

    private static long mostBytesOf(Packet packet) {
        int data = packet instanceof Packet.Part part ? part.data().length() : 0;
        return new Extent(new Place(0, 0, 0), 0, data).footprint();
    }

    /** A journal segment opens with all fences and barriers, so that none before it is needed for their sake. */
    private Segment startSegment(SegmentStream stream) throws IOException {
        List<Packet> opening = new ArrayList<>(List.of(new Packet.Label(stream, owner)));
        ledger.roster().slots().forEach(slot -> opening.add(new Packet.Member(slot.toBytes())));
        if (stream == SegmentStream.JOURNAL) {
            opening.addAll(indexes.current().marks().snapshot());
        }
        int id = ledger.roster().nextSegment();
        Segment started = new Segment(id, stream, files.create(id, opening), true);
        Segment previous = ledger.openSegment(stream);
        ledger.save(roster -> (previous == null ? roster : roster.with(previous.sealed())).with(started));
        if (previous != null) {
            files.trim(previous.id(), previous.blocks());
        }
        return started;
    }
}
