package io.octavo.storage.engine;

import io.octavo.storage.index.IndexReader;
import io.octavo.storage.index.StoredPart;
import io.octavo.storage.label.Segment;
import io.octavo.storage.label.Slot;
import io.octavo.storage.segment.Block;
import io.octavo.storage.segment.Place;
import io.octavo.storage.segment.SegmentFiles;
import io.octavo.storage.segment.SegmentScanner;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;

/** Verifies every block of a disk, live or not, a bounded run at a time. For any thread. */
public final class Scrubber {
    private static final int STEP_BLOCKS = 1024;
    private static final int PAGE_PARTS = 1024;

    private final Ledger ledger;
    private final IndexKeeper indexes;
    private final SegmentScanner scanner;
    private final Compactor compactor;

    Scrubber(Ledger ledger, IndexKeeper indexes, SegmentFiles files, Compactor compactor) {
        this.ledger = ledger;
        this.indexes = indexes;
        this.compactor = compactor;
        scanner = new SegmentScanner(files);
    }

    public ScrubStep.Extent extent(ScrubStep.Bookmark from) {
        long bytes = ledger.segments().tailMap(from.segment()).values().stream()
                .mapToLong(Segment::bytes)
                .sum();
        return new ScrubStep.Extent(
                ledger.roster().nextSegment() - 1, Math.max(0, bytes - (long) from.block() * Block.BYTES));
    }

    public ScrubStep step(ScrubStep.Bookmark start) throws IOException {
        Map.Entry<Integer, Segment> entry = ledger.segments().ceilingEntry(start.segment());
        if (entry == null) {
            return new ScrubStep(List.of(), 0, null);
        }
        Segment segment = entry.getValue();
        int from = segment.id() == start.segment() ? Math.clamp(start.block(), 0, segment.blocks()) : 0;
        int end = Math.min(segment.blocks(), from + STEP_BLOCKS);
        List<ScrubStep.DamagedPart> damaged = indexes.read(index -> {
            NavigableSet<Integer> bad = scanner.badBlocks(segment.id(), from, end);
            if (bad.isEmpty()) {
                return List.of();
            }
            compactor.condemn(segment.id());
            return partsTouching(bad, segment.id(), index.reader());
        });
        ScrubStep.Bookmark next = end < segment.blocks()
                ? new ScrubStep.Bookmark(segment.id(), end)
                : new ScrubStep.Bookmark(segment.id() + 1, 0);
        return new ScrubStep(damaged, (long) (end - from) * Block.BYTES, next);
    }

    private List<ScrubStep.DamagedPart> partsTouching(NavigableSet<Integer> bad, int segment, IndexReader index) {
        List<ScrubStep.DamagedPart> damaged = new ArrayList<>();
        Place from = new Place(segment, 0, 0);
        while (from.block() <= bad.last()) {
            List<StoredPart> page = index.partsFrom(from, PAGE_PARTS);
            for (StoredPart part : page) {
                Integer firstBad = bad.ceiling(part.extent().place().block());
                Slot slot = ledger.roster().slotOfSerial(part.key().vdisk());
                if (slot != null
                        && firstBad != null
                        && firstBad <= part.extent().lastBlock()) {
                    compactor.noteScrubbed(part.extent().place());
                    damaged.add(new ScrubStep.DamagedPart(
                            slot.number(), slot.id(), part.key().id()));
                }
            }
            if (page.size() < PAGE_PARTS) {
                break;
            }
            Place last = page.getLast().extent().place();
            from = new Place(segment, last.block(), last.packet() + 1);
        }
        return damaged;
    }
}
