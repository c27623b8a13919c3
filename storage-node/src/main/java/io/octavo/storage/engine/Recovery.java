package io.octavo.storage.engine;

import io.octavo.storage.bytes.FormatException;
import io.octavo.storage.index.DiskIndex;
import io.octavo.storage.label.Segment;
import io.octavo.storage.segment.Placed;
import io.octavo.storage.segment.SegmentFiles;
import io.octavo.storage.segment.SegmentScanner;
import io.octavo.storage.segment.SegmentStream;
import java.io.IOException;
import java.util.List;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Brings roster and index into agreement with the segments, and raises doubt for whatever cannot be accounted for. */
final class Recovery {
    private static final Logger LOG = LoggerFactory.getLogger(Recovery.class);

    private final String diskName;
    private final Ledger ledger;
    private final SegmentFiles files;
    private final SegmentScanner scanner;

    Recovery(String diskName, Ledger ledger, SegmentFiles files) {
        this.diskName = diskName;
        this.ledger = ledger;
        this.files = files;
        scanner = new SegmentScanner(files);
    }

    /** Deletes the files whose creation or deletion was interrupted, and refuses a roster that is older than they are. */
    void tidy() throws IOException {
        List<Integer> unlisted =
                files.list().stream().filter(id -> !ledger.hasSegment(id)).toList();
        for (int id : unlisted) {
            if (id > ledger.roster().nextSegment()) {
                throw new FormatException(SegmentFiles.nameOf(id) + " is newer than the disk's roster");
            }
        }
        // A crash may have left the two copies unequal, and nothing may rest on one alone.
        ledger.save(UnaryOperator.identity());
        for (int id : unlisted) {
            files.delete(id);
        }
    }

    /** Seals the segments that were open at a crash, so that nothing is ever appended behind a torn tail. */
    void sealTails(DiskIndex index) throws IOException {
        for (SegmentStream stream : SegmentStream.values()) {
            // A volume's index lies elsewhere, and stays as it is when the volume is restored from an image.
            if (index.progress(stream).segment() >= ledger.roster().nextSegment()) {
                throw new FormatException("the index is newer than the disk");
            }
        }
        for (Segment segment : ledger.roster().segments()) {
            if (segment.open()) {
                seal(segment, index.progress(segment.stream()));
            }
        }
    }

    /** Applies what the index lacks. The journal goes first, so that data under a barrier is never indexed. */
    void catchUp(DiskIndex index) throws IOException {
        index.prune();
        for (SegmentStream stream : SegmentStream.values()) {
            DiskIndex.Progress done = index.progress(stream);
            for (Segment segment :
                    List.copyOf(ledger.segments().tailMap(done.segment()).values())) {
                int from = segment.id() == done.segment() ? done.block() : 0;
                if (segment.stream() == stream && from < segment.blocks()) {
                    replay(segment, from, index);
                }
            }
        }
    }

    private void seal(Segment segment, DiskIndex.Progress indexed) throws IOException {
        int knownSynced = Math.max(segment.blocks(), indexed.segment() == segment.id() ? indexed.block() : 0);
        if (files.blocksIn(segment.id()) > 0) {
            // The death of a process leaves its unsynced blocks in the page cache, looking like any others.
            files.sync(segment.id());
        }
        SegmentScanner.End end = scanner.findEnd(segment.id(), knownSynced);
        if (!end.certain()) {
            doubt(segment, "the end");
        }
        ledger.save(roster -> roster.with(segment.grownTo(end.blocks()).sealed()));
    }

    private void doubt(Segment segment, String lost) throws IOException {
        LOG.warn("Disk {} is in doubt: {} of {} is lost", diskName, lost, SegmentFiles.nameOf(segment.id()));
        ledger.save(roster -> roster.with(roster.doubt().raised(segment.stream())));
    }

    private void replay(Segment segment, int from, DiskIndex index) throws IOException {
        scanner.replay(segment.id(), from, segment.blocks(), new SegmentScanner.Findings() {
            private boolean doubted;

            @Override
            public void found(Placed packet) {
                index.apply(packet);
            }

            // The doubt is durable before the index moves past its cause.
            @Override
            public void lost(int block) throws IOException {
                if (!doubted) {
                    doubted = true;
                    doubt(segment, "block " + block);
                }
            }
        });
        index.advance(segment.stream(), new DiskIndex.Progress(segment.id(), segment.blocks()));
    }
}
