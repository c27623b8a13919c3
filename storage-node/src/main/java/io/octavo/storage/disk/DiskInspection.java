package io.octavo.storage.disk;

import io.octavo.storage.file.Medium;
import io.octavo.storage.label.DiskLabel;
import io.octavo.storage.label.Roster;
import io.octavo.storage.label.Segment;
import io.octavo.storage.label.TwinFile;
import io.octavo.storage.segment.SegmentFiles;
import io.octavo.storage.segment.SegmentScanner;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;

/** What a closed disk says of itself, and how its segments compare with that. */
public record DiskInspection(DiskLabel label, Roster roster, Medium.Space space, List<SegmentCheck> segments) {
    /**
     * Blocks are counted as far as the roster knows them to be synced.
     *
     * @param missingBlocks those beyond the end of the file
     * @param badBlocks those of the rest that fail their checks, if they were read
     */
    public record SegmentCheck(Segment segment, int missingBlocks, int badBlocks) {}

    static DiskInspection of(Medium medium, DiskLabel label, boolean verify, DoubleConsumer progress)
            throws IOException {
        Roster roster = Roster.read(TwinFile.roster(medium), label);
        SegmentFiles files = new SegmentFiles(medium, label.incarnation());
        SegmentScanner scanner = new SegmentScanner(files);
        List<SegmentCheck> checks = new ArrayList<>();
        for (Segment segment : roster.segments()) {
            int present = Math.min(segment.blocks(), files.blocksIn(segment.id()));
            int bad = verify ? scanner.badBlocks(segment.id(), 0, present).size() : 0;
            checks.add(new SegmentCheck(segment, segment.blocks() - present, bad));
            progress.accept((double) checks.size() / roster.segments().size());
        }
        return new DiskInspection(label, roster, medium.space(), List.copyOf(checks));
    }
}
