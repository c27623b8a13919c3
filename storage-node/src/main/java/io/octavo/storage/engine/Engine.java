package io.octavo.storage.engine;

import io.octavo.storage.file.Medium;
import io.octavo.storage.label.DiskLabel;
import io.octavo.storage.label.Segment;
import io.octavo.storage.segment.SegmentFiles;
import io.octavo.storage.segment.SegmentStream;
import io.octavo.storage.table.Tables;
import java.io.IOException;

/** The pieces of one open disk, wired together. */
public final class Engine {
    private final Medium medium;
    private final SegmentFiles files;
    private final Ledger ledger;
    private final SpaceBudget space;
    private final IndexKeeper indexes;
    private final SegmentLog log;
    private final Committer committer;
    private final Compactor compactor;
    private final Lookups lookups;
    private final Scrubber scrubber;

    private Engine(Medium medium, DiskLabel label, Tables tables, long limitBytes) throws IOException {
        this.medium = medium;
        files = new SegmentFiles(medium, label.incarnation());
        ledger = new Ledger(medium, label);
        space = new SpaceBudget(medium, ledger, limitBytes);
        indexes = new IndexKeeper(medium, tables, ledger, new Recovery(medium.toString(), ledger, files));
        log = new SegmentLog(files, ledger, indexes, space, label);
        committer = new Committer(ledger, indexes, log, space);
        compactor = new Compactor(ledger, indexes, files, log, space);
        lookups = new Lookups(ledger, indexes, files, compactor);
        scrubber = new Scrubber(ledger, indexes, files, compactor);
    }

    /** Recovers a claimed disk. A roster that cannot be trusted is a {@link FormatException}. */
    public static Engine open(Medium medium, DiskLabel label, Tables tables, long limitBytes) throws IOException {
        Engine engine = new Engine(medium, label, tables, limitBytes);
        try {
            engine.space.prepareToStart();
            engine.indexes.open();
            engine.space.tendBallast();
            return engine;
        } catch (IOException | RuntimeException failure) {
            engine.close();
            throw failure;
        }
    }

    public Ledger ledger() {
        return ledger;
    }

    public SpaceBudget space() {
        return space;
    }

    public IndexKeeper indexes() {
        return indexes;
    }

    public Committer committer() {
        return committer;
    }

    public Compactor compactor() {
        return compactor;
    }

    public Lookups lookups() {
        return lookups;
    }

    public Scrubber scrubber() {
        return scrubber;
    }

    /** How much has been appended since the disk was opened. For the writer. */
    public long appendedBytes() {
        return log.appendedBytes();
    }

    /** Whether the last batch of data has no marker yet. For the writer. */
    public boolean owesMarker() {
        return log.owesMarker();
    }

    public void writeMarker() throws IOException {
        log.writeMarker();
    }

    /** Whether compaction has left files to be deleted. For any thread. */
    public boolean hasRemovedSegments() {
        return log.hasRemoved();
    }

    /** Not for the writer: a filesystem may take a tenth of a second to free a large file. */
    public void deleteRemovedSegments() throws IOException {
        log.deleteRemoved();
    }

    /** Fails if what is being written would not be found by the next start. For any thread. */
    public void probe() throws IOException {
        if (!medium.isInPlace()) {
            throw new IOException("it has been emptied or replaced");
        }
        for (SegmentStream stream : SegmentStream.values()) {
            Segment segment = ledger.openSegment(stream);
            if (segment != null && files.blocksIn(segment.id()) < segment.blocks() && ledger.hasSegment(segment.id())) {
                throw new IOException(SegmentFiles.nameOf(segment.id()) + " has been deleted or cut short");
            }
        }
        space.refresh();
    }

    /** Records the exact length of every segment, so that the next start takes no damage for a torn tail. */
    public void seal() throws IOException {
        for (SegmentStream stream : SegmentStream.values()) {
            log.seal(stream);
        }
    }

    /** Waits for the readers, and closes the index. */
    public void close() {
        indexes.close();
    }
}
