package io.octavo.storage.engine;

import io.octavo.storage.file.Medium;
import io.octavo.storage.index.DiskIndex;
import io.octavo.storage.label.DiskLabel;
import io.octavo.storage.label.Roster;
import io.octavo.storage.label.Segment;
import io.octavo.storage.label.TwinFile;
import io.octavo.storage.segment.SegmentStream;
import java.io.IOException;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The roster as it was last saved, and the segments as they have grown since. Any thread may read it. */
public final class Ledger implements DiskIndex.Holdings {
    private final TwinFile file;
    private final ConcurrentNavigableMap<Integer, Segment> segments = new ConcurrentSkipListMap<>();
    private final Map<SegmentStream, Segment> open = new ConcurrentHashMap<>();
    private final AtomicLong usedBytes = new AtomicLong();
    private volatile Roster saved;

    Ledger(Medium medium, DiskLabel label) throws IOException {
        file = TwinFile.roster(medium);
        saved = Roster.read(file, label);
        adoptSegments();
    }

    /** The saved roster, whose open segments may be longer by now. */
    public Roster roster() {
        return saved;
    }

    public long usedBytes() {
        return usedBytes.get();
    }

    /** Durably changes the roster, and records how long the open segments are. */
    public void save(UnaryOperator<Roster> change) throws IOException {
        Roster next = change.apply(saved.withSegments(List.copyOf(segments.values())));
        file.write(next.encode());
        saved = next;
        adoptSegments();
    }

    @Override
    public boolean hasVDisk(int serial) {
        return saved.slotOfSerial(serial) != null;
    }

    @Override
    public boolean hasSegment(int id) {
        return segments.containsKey(id);
    }

    NavigableMap<Integer, Segment> segments() {
        return Collections.unmodifiableNavigableMap(segments);
    }

    @Nullable
    Segment openSegment(SegmentStream stream) {
        return open.get(stream);
    }

    void grow(Segment segment, int blocks) {
        Segment grown = segment.grownTo(blocks);
        segments.put(grown.id(), grown);
        open.put(grown.stream(), grown);
        usedBytes.addAndGet(grown.bytes() - segment.bytes());
    }

    private void adoptSegments() {
        Set<Integer> listed = new HashSet<>();
        open.clear();
        for (Segment segment : saved.segments()) {
            listed.add(segment.id());
            segments.put(segment.id(), segment);
            if (segment.open()) {
                open.put(segment.stream(), segment);
            }
        }
        segments.keySet().retainAll(listed);
        usedBytes.set(saved.segments().stream().mapToLong(Segment::bytes).sum());
    }
}
