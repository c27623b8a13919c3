package io.octavo.storage.label;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.bytes.FormatException;
import io.octavo.storage.segment.SegmentStream;
import java.io.IOException;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a disk should hold. A segment joins it before anything in that segment is acknowledged, and leaves it before its
 * file is deleted, so a listed segment that is missing or short is damage.
 *
 * @param nextSegment and {@code nextSerial} have not been used yet, nor has any number above them
 */
public record Roster(
        long incarnation, int nextSegment, int nextSerial, Doubt doubt, List<Slot> slots, List<Segment> segments) {
    private static final int VERSION = 1;

    public static Roster empty(long incarnation) {
        return new Roster(incarnation, 1, 1, new Doubt(false, false, 0), List.of(), List.of());
    }

    /** The roster of the disk with this label. One that cannot be trusted is a {@link FormatException}. */
    public static Roster read(TwinFile file, DiskLabel label) throws IOException {
        Bytes bytes = file.read();
        if (bytes == null) {
            throw new FormatException("both copies of the disk's roster are damaged or missing");
        }
        Roster roster = decode(bytes);
        if (roster.incarnation() != label.incarnation()) {
            throw new FormatException("the disk's label and roster belong to different disks");
        }
        return roster;
    }

    public static Roster decode(Bytes bytes) {
        Decoder in = new Decoder(bytes);
        in.version("the disk's roster", VERSION);
        Roster roster = new Roster(
                in.u64(), in.count(), in.count(), Doubt.decode(in), in.list(Slot::decode), in.list(Segment::decode));
        in.expectEnd();
        roster.requireOrderlySlots();
        roster.requireOrderlySegments();
        return roster;
    }

    public Bytes encode() {
        Encoder out = new Encoder().u8(VERSION).u64(incarnation);
        doubt.encode(out.varint(nextSegment).varint(nextSerial));
        return out.list(slots, Slot::encode).list(segments, Segment::encode).finish();
    }

    public @Nullable Slot slot(int number) {
        for (Slot slot : slots) {
            if (slot.number() == number) {
                return slot;
            }
        }
        return null;
    }

    public @Nullable Slot slotOfSerial(int serial) {
        for (Slot slot : slots) {
            if (slot.serial() == serial) {
                return slot;
            }
        }
        return null;
    }

    public Roster with(Doubt newDoubt) {
        return new Roster(incarnation, nextSegment, nextSerial, newDoubt, slots, segments);
    }

    public Roster with(Slot slot) {
        List<Slot> all = Stream.concat(withoutSlot(slot.number()).slots.stream(), Stream.of(slot))
                .sorted(Comparator.comparingInt(Slot::number))
                .toList();
        return new Roster(incarnation, nextSegment, Math.max(nextSerial, slot.serial() + 1), doubt, all, segments);
    }

    public Roster withoutSlot(int number) {
        List<Slot> rest = slots.stream().filter(slot -> slot.number() != number).toList();
        return new Roster(incarnation, nextSegment, nextSerial, doubt, rest, segments);
    }

    public Roster with(Segment segment) {
        List<Segment> all = Stream.concat(withoutSegment(segment.id()).segments.stream(), Stream.of(segment))
                .sorted(Comparator.comparingInt(Segment::id))
                .toList();
        return new Roster(incarnation, Math.max(nextSegment, segment.id() + 1), nextSerial, doubt, slots, all);
    }

    public Roster withoutSegment(int id) {
        return withSegments(segments.stream().filter(each -> each.id() != id).toList());
    }

    public Roster withSegments(List<Segment> all) {
        return new Roster(incarnation, nextSegment, nextSerial, doubt, slots, all);
    }

    /** Two VDisks with one serial, now or later, would answer with each other's parts. */
    private void requireOrderlySlots() {
        Set<Integer> numbers = new HashSet<>();
        Set<Integer> serials = new HashSet<>();
        for (Slot slot : slots) {
            require(numbers.add(slot.number()) && serials.add(slot.serial()), "a slot or a serial twice");
            require(slot.serial() > 0 && slot.serial() < nextSerial, "a serial that has not been given out");
        }
    }

    /** Replay goes by number, so the segment that is appended to must be the last of its stream. */
    private void requireOrderlySegments() {
        Set<SegmentStream> ended = EnumSet.noneOf(SegmentStream.class);
        int previous = 0;
        for (Segment segment : segments) {
            require(segment.id() > previous && !ended.contains(segment.stream()), "segments out of order");
            require(segment.blocks() > 0, "a segment without its opening");
            previous = segment.id();
            if (segment.open()) {
                ended.add(segment.stream());
            }
        }
        require(nextSegment > previous, "a segment number that has not been given out");
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new FormatException("the disk's roster has " + otherwise);
        }
    }
}
