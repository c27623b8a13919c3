package io.octavo.storage.engine;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.index.IndexReader;
import io.octavo.storage.index.StoredPart;
import io.octavo.storage.label.Segment;
import io.octavo.storage.segment.Block;
import io.octavo.storage.segment.Extent;
import io.octavo.storage.segment.Packet;
import io.octavo.storage.segment.Place;
import io.octavo.storage.segment.SegmentFiles;
import io.octavo.storage.segment.SegmentStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Reclaims segments, a bounded step at a time: appends what is live in one to its stream again, then deletes it. A part
 * that cannot be read stays where it is, and keeps its segment, until it is repaired or deleted. For the writer.
 */
public final class Compactor {
    private static final int STEP_BYTES = 1 << 20;
    private static final int STEP_PACKETS = 4096;
    private static final int MARK_BYTES_MAX = 24;
    private static final int OPEN_GARBAGE_BYTES_MIN = 1 << 20;
    private static final int OPEN_GARBAGE_BYTES_MIN_WHEN_FULL = 64 << 10;

    private final Ledger ledger;
    private final IndexKeeper indexes;
    private final SegmentFiles files;
    private final SegmentLog log;
    private final SpaceBudget space;
    private final Set<Integer> condemned = ConcurrentHashMap.newKeySet();

    /** The live bytes that unreadable parts left in a segment. It is tried again when they change. */
    private final Map<Integer, Long> stuck = new ConcurrentHashMap<>();

    private final Set<Place> damagedParts = ConcurrentHashMap.newKeySet();
    private final AtomicInteger condemnedByReads = new AtomicInteger();

    /** Where the next step resumes, in the segment that is being emptied. */
    private @Nullable Place resume;

    Compactor(Ledger ledger, IndexKeeper indexes, SegmentFiles files, SegmentLog log, SpaceBudget space) {
        this.ledger = ledger;
        this.indexes = indexes;
        this.files = files;
        this.log = log;
        this.space = space;
    }

    /** Has a segment with bad blocks emptied while the index still knows what they held. For any thread. */
    void condemn(int segment) {
        condemned.add(segment);
    }

    /** The same, for a part that was found damaged by chance. If that is news, there may be more. */
    void condemnOnRead(Place part) {
        condemn(part.segment());
        if (damagedParts.add(part)) {
            condemnedByReads.incrementAndGet();
        }
    }

    /** Notes a damaged part that a scrub has found, so that it is no news to a read. */
    void noteScrubbed(Place part) {
        damagedParts.add(part);
    }

    public int condemnedByReads() {
        return condemnedByReads.get();
    }

    /** The size of the segments that are worth compacting. For any thread. */
    public long dueBytes() {
        return ledger.segments().values().stream()
                .filter(this::isWorthCompacting)
                .mapToLong(Segment::bytes)
                .sum();
    }

    public CompactionStep step() throws IOException {
        space.refresh();
        space.tendBallast();
        Place from = resume;
        Segment victim = from == null ? choose() : ledger.segments().get(from.segment());
        // A step that fails starts over with a new choice, which may be a segment that needs no space to reclaim.
        resume = null;
        if (victim == null || !canAfford(victim)) {
            return CompactionStep.IDLE;
        }
        if (victim.open()) {
            log.seal(victim.stream());
        }
        Place start = from != null ? from : new Place(victim.id(), 0, 0);
        Place next = evacuate(victim, start);
        resume = next;
        if (next == null) {
            finish(victim);
        }
        long blocks = (long) (next == null ? victim.blocks() : next.block()) - start.block();
        return new CompactionStep(
                next == null ? CompactionStep.Outcome.FINISHED_SEGMENT : CompactionStep.Outcome.UNDER_WAY,
                blocks * Block.BYTES);
    }

    /** What compacting every segment would give back. For any thread. */
    public long garbageBytes() {
        return ledger.segments().values().stream().mapToLong(this::garbageIn).sum();
    }

    private @Nullable Segment choose() {
        condemned.removeIf(id -> !ledger.hasSegment(id));
        damagedParts.removeIf(part -> !ledger.hasSegment(part.segment()));
        return ledger.segments().values().stream()
                .filter(this::isWorthCompacting)
                .min(Comparator.comparingDouble(segment -> (double) indexes.liveBytes(segment) / segment.bytes()))
                .orElse(null);
    }

    private boolean isWorthCompacting(Segment segment) {
        long live = indexes.liveBytes(segment);
        if (stuck.getOrDefault(segment.id(), -1L) == live || !canAfford(segment)) {
            return false;
        }
        if (condemned.contains(segment.id()) || (live == 0 && !segment.open())) {
            return true;
        }
        long garbage = garbageIn(segment);
        boolean full = space.roomForClients() == 0;
        int openMin = full ? OPEN_GARBAGE_BYTES_MIN_WHEN_FULL : OPEN_GARBAGE_BYTES_MIN;
        if (segment.open() && garbage < Math.min(openMin, space.segmentBytes() / 2)) {
            return false;
        }
        if (space.isTight()) {
            return garbage >= segment.bytes() / (full ? 32 : 8);
        }
        // What is live in the journal will soon die by itself, and is rarely worth copying.
        return garbage >= (segment.stream() == SegmentStream.JOURNAL ? 7 * live : live);
    }

    /** A copy that cannot be finished would only take the last room from the journal. */
    private boolean canAfford(Segment segment) {
        return indexes.liveBytes(segment) <= space.roomForCompacting(segment.stream());
    }

    /** The opening of a segment and the padding of its last block do not count: a copy would have them too. */
    private long garbageIn(Segment segment) {
        long opening = segment.stream() == SegmentStream.JOURNAL ? (long) indexes.markCount() * MARK_BYTES_MAX : 0;
        return Math.max(0, segment.bytes() - indexes.liveBytes(segment) - opening - 2 * Block.BYTES);
    }

    /** Moves some parts, or else some deletions, and says where to go on; null if nothing more can be moved. */
    private @Nullable Place evacuate(Segment victim, Place from) throws IOException {
        IndexReader index = indexes.current().reader();
        List<Packet> packets = new ArrayList<>();
        Place next = null;
        long bytes = 0;
        List<StoredPart> parts = index.partsFrom(from, STEP_PACKETS + 1);
        for (int i = 0; i < parts.size() && next == null; i++) {
            Extent extent = parts.get(i).extent();
            if (bytes >= STEP_BYTES || i == STEP_PACKETS) {
                next = extent.place();
            } else {
                bytes += extent.length();
                Bytes data = files.read(extent, 0, extent.length());
                if (data == null) {
                    condemnOnRead(extent.place());
                } else {
                    packets.add(new Packet.Part(parts.get(i).key(), data, extent.place()));
                }
            }
        }
        if (next == null) {
            List<Place> deletions = index.deletionsHeldBy(victim.id(), STEP_PACKETS);
            deletions.forEach(target -> packets.add(new Packet.Deletion(target)));
            next = deletions.size() == STEP_PACKETS ? new Place(victim.id(), victim.blocks(), 0) : null;
        }
        log.append(victim.stream(), packets);
        return next;
    }

    private void finish(Segment victim) throws IOException {
        IndexReader index = indexes.current().reader();
        if (index.partsFrom(new Place(victim.id(), 0, 0), 1).isEmpty()) {
            stuck.remove(victim.id());
            log.remove(victim);
        } else {
            stuck.put(victim.id(), indexes.liveBytes(victim));
        }
    }
}
