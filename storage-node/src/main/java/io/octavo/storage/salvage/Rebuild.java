package io.octavo.storage.salvage;

import io.octavo.storage.file.Medium;
import io.octavo.storage.label.DiskLabel;
import io.octavo.storage.label.Doubt;
import io.octavo.storage.label.Roster;
import io.octavo.storage.label.Segment;
import io.octavo.storage.label.TwinFile;
import io.octavo.storage.segment.Block;
import io.octavo.storage.segment.Packet;
import io.octavo.storage.segment.Placed;
import io.octavo.storage.segment.SegmentFiles;
import io.octavo.storage.segment.SegmentScanner;
import io.octavo.storage.segment.SegmentStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes the remains of a disk to an empty medium. The label goes last, so that half a disk is never taken for one. */
final class Rebuild {
    private final Image image;
    private final Remains remains;
    private final Medium target;
    private final Roster found;
    private final List<Segment> segments = new ArrayList<>();
    private long blocks;
    private long parts;
    private long strayParts;
    private int nextSerial;

    Rebuild(Image image, Remains remains, Medium target) {
        this.image = image;
        this.remains = remains;
        this.target = target;
        found = remains.roster();
        nextSerial = found.nextSerial();
    }

    Salvaged write(DiskLabel label) throws IOException {
        Map<Integer, Segment> listed = new HashMap<>();
        found.segments().forEach(segment -> listed.put(segment.id(), segment));
        int nextSegment = found.nextSegment();
        int stale = 0;
        for (SegmentRemains segment : remains.segments()) {
            Segment known = listed.remove(segment.id());
            if (known == null && segment.id() < found.nextSegment()) {
                stale++;
            } else {
                segments.add(new Copying(segment, known).run());
            }
            nextSegment = Math.max(nextSegment, segment.id() + 1);
        }
        target.syncFolder();

        // Even with every block that the roster lists, the last writes may be gone without a trace.
        Doubt doubt = found.doubt().raised(SegmentStream.JOURNAL).raised(SegmentStream.DATA);
        Roster roster = new Roster(label.incarnation(), nextSegment, nextSerial, doubt, found.slots(), segments);
        TwinFile.roster(target).write(roster.encode());
        TwinFile.label(target).write(label.encode());

        long expected = Stream.concat(segments.stream(), listed.values().stream())
                .mapToLong(Segment::blocks)
                .sum();
        return new Salvaged(
                label,
                remains.hasRoster(),
                found.slots(),
                segments.size(),
                stale,
                blocks,
                expected - blocks,
                parts,
                strayParts);
    }

    /** Puts each block of a segment in its place. What is missing stays a hole, which recovery treats as damage. */
    private final class Copying {
        private final SegmentRemains source;
        private final @Nullable Segment known;
        private final String name;
        private SegmentStream stream = SegmentStream.DATA;
        private int end = 1;

        Copying(SegmentRemains source, @Nullable Segment known) {
            this.source = source;
            this.known = known;
            name = SegmentFiles.nameOf(source.id());
        }

        Segment run() throws IOException {
            target.create(name);
            source.visitTrusted(image, this::copy);
            target.sync(name);
            return known == null
                    ? new Segment(source.id(), stream, end, false)
                    : known.grownTo(Math.max(end, known.blocks())).sealed();
        }

        private void copy(Block block, ByteBuffer bytes) throws IOException {
            boolean isTornTail = known != null && !known.open() && block.position() >= known.blocks();
            if (!isTornTail) {
                target.write(name, (long) block.position() * Block.BYTES, bytes);
                blocks++;
                end = Math.max(end, block.position() + 1);
                Objects.requireNonNullElse(SegmentScanner.packetsOf(block), List.<Placed>of())
                        .forEach(placed -> note(placed.packet()));
            }
        }

        private void note(Packet packet) {
            switch (packet) {
                case Packet.Label label -> stream = label.stream();
                case Packet.Part part -> {
                    note(part.key().vdisk(), SegmentStream.of(part.key().id().channel()));
                    if (found.slotOfSerial(part.key().vdisk()) == null) {
                        strayParts++;
                    } else {
                        parts++;
                    }
                }
                case Packet.Fence fence -> note(fence.vdisk(), SegmentStream.JOURNAL);
                case Packet.Barrier barrier -> note(barrier.vdisk(), SegmentStream.JOURNAL);
                case Packet.Deletion _, Packet.Member _ -> {}
            }
        }

        /** A later VDisk must not be given the serial of one whose slot is lost, or it would inherit its packets. */
        private void note(int serial, SegmentStream itsStream) {
            nextSerial = Math.max(nextSerial, serial + 1);
            stream = itsStream;
        }
    }
}
