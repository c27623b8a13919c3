package io.octavo.storage.salvage;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.FormatException;
import io.octavo.storage.label.DiskLabel;
import io.octavo.storage.label.Roster;
import io.octavo.storage.label.Slot;
import io.octavo.storage.segment.Block;
import io.octavo.storage.segment.Packet;
import io.octavo.storage.segment.Placed;
import io.octavo.storage.segment.SegmentScanner;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** All that an image holds of one incarnation of a disk. */
final class Remains {
    /** Ranks the label that opens a segment, which has no map, below that of any label file. */
    private static final long FROM_SEGMENT = -1;

    private final long incarnation;
    private final NavigableMap<Integer, SegmentRemains> segments = new TreeMap<>();
    private final NavigableMap<Long, DiskLabel> labels = new TreeMap<>();
    private final NavigableMap<Long, Roster> rosters = new TreeMap<>();

    /** The slots that the newest segment opens with, of those whose opening was found. */
    private final Map<Integer, Slot> members = new TreeMap<>();

    private int membersSegment = -1;

    Remains(long incarnation) {
        this.incarnation = incarnation;
    }

    /** Empty if the bytes are not of that format. */
    static <T> Optional<T> decoded(Bytes bytes, Function<Bytes, T> decoder) {
        try {
            return Optional.of(decoder.apply(bytes));
        } catch (FormatException _) {
            return Optional.empty();
        }
    }

    void add(DiskLabel label, long sequence) {
        labels.put(sequence, label);
    }

    void add(Roster roster, long sequence) {
        rosters.put(sequence, roster);
    }

    void add(Block block, long imagePosition) {
        segments.computeIfAbsent(block.segment(), id -> new SegmentRemains(incarnation, id))
                .add(block.position(), imagePosition);
        List<Placed> opening = block.batchStart() == 0 ? SegmentScanner.packetsOf(block) : null;
        for (Placed placed : Objects.requireNonNullElse(opening, List.<Placed>of())) {
            if (placed.packet() instanceof Packet.Label label) {
                decoded(label.owner(), DiskLabel::decode)
                        .filter(owner -> owner.incarnation() == incarnation)
                        .ifPresent(owner -> add(owner, FROM_SEGMENT));
            } else if (placed.packet() instanceof Packet.Member member) {
                decoded(member.slot(), bytes -> Slot.decode(new Decoder(bytes)))
                        .ifPresent(slot -> addMember(slot, block.segment()));
            }
        }
    }

    /** Null if nothing says whose disk this was. */
    @Nullable
    DiskLabel label() {
        return labels.isEmpty() ? null : labels.lastEntry().getValue();
    }

    boolean hasRoster() {
        return !rosters.isEmpty();
    }

    /** The newest roster that was found, or an empty one, with newer slots if a segment knows better. */
    Roster roster() {
        Roster roster = hasRoster() ? rosters.lastEntry().getValue() : Roster.empty(incarnation);
        if (membersSegment >= roster.nextSegment()) {
            for (Slot outdated : roster.slots()) {
                roster = roster.withoutSlot(outdated.number());
            }
            for (Slot slot : members.values()) {
                roster = roster.with(slot);
            }
        }
        return roster;
    }

    Collection<SegmentRemains> segments() {
        return segments.values();
    }

    FoundDisk summary() {
        long blocks =
                segments.values().stream().mapToLong(SegmentRemains::blocks).sum();
        return new FoundDisk(incarnation, label(), segments.size(), blocks);
    }

    private void addMember(Slot slot, int segment) {
        if (segment > membersSegment) {
            members.clear();
            membersSegment = segment;
        }
        if (segment == membersSegment) {
            members.put(slot.number(), slot);
        }
    }
}
