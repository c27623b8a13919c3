package io.octavo.storage.segment;

import io.octavo.storage.bytes.FormatException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Walks through segments without an index: to find where one ends, to replay it, and to verify it. */
public final class SegmentScanner {
    private final SegmentFiles files;

    /**
     * Where a segment ends that was open at a crash.
     *
     * @param certain false if there are signs that more than an unsynced batch may be missing
     */
    public record End(int blocks, boolean certain) {}

    /** Takes what a replay finds, in order. */
    public interface Findings {
        void found(Placed packet);

        /** A bad block may have held packets of which nothing else tells. */
        void lost(int block) throws IOException;
    }

    public SegmentScanner(SegmentFiles files) {
        this.files = files;
    }

    /**
     * Every intact block proves that all before its batch were synced. The segment ends at the first block that is bad
     * and not proved synced: that is a torn write, which was never acknowledged. Bad blocks before it are damage.
     */
    public End findEnd(int segment, int knownSynced) throws IOException {
        int inFile = files.blocksIn(segment);
        if (inFile < knownSynced) {
            return new End(knownSynced, false);
        }
        int synced = knownSynced;
        BitSet holes = new BitSet();
        holes.set(inFile);
        try (BlockReader reader = files.reader(segment, knownSynced - 1, inFile)) {
            boolean anyIntact = false;
            for (int position = knownSynced - 1; position < inFile; position++) {
                Block block = reader.read(position);
                holes.set(position, block == null || block.count() == 0);
                if (block != null) {
                    anyIntact = true;
                    synced = Math.max(synced, block.batchStart());
                }
            }
            return new End(holes.nextSetBit(synced), anyIntact && !reader.metReadError());
        }
    }

    /** Reports the packets that start in these blocks. A part with bad blocks is found; one that is cut off is not. */
    public void replay(int segment, int from, int end, Findings findings) throws IOException {
        int accountedFor = -1;
        try (BlockReader reader = files.reader(segment, from, end)) {
            for (int position = from; position < end; position++) {
                List<Placed> packets = packetsOf(reader.readSynced(position));
                if (packets == null) {
                    if (position > accountedFor) {
                        findings.lost(position);
                    }
                    continue;
                }
                for (Placed packet : packets) {
                    if (packet.extent().lastBlock() < end) {
                        findings.found(packet);
                    }
                    accountedFor = packet.extent().lastFilledBlock();
                }
            }
        }
    }

    public NavigableSet<Integer> badBlocks(int segment, int from, int end) throws IOException {
        NavigableSet<Integer> bad = new TreeSet<>();
        // A file that has been deleted still reads well for as long as it is open.
        int inFile = files.blocksIn(segment);
        try (BlockReader reader = files.reader(segment, from, end)) {
            for (int position = from; position < end; position++) {
                if (position >= inFile || reader.readSynced(position) == null) {
                    bad.add(position);
                }
            }
        }
        return bad;
    }

    /** The packets that start in an intact block. Null if there is no block, or one of them cannot be decoded. */
    public static @Nullable List<Placed> packetsOf(@Nullable Block block) {
        if (block == null) {
            return null;
        }
        List<Placed> packets = new ArrayList<>();
        try {
            for (int packet = 0; packet < block.count(); packet++) {
                if (block.type(packet) != PacketCodec.CONTINUATION) {
                    packets.add(PacketCodec.decode(
                            block.packet(packet), new Place(block.segment(), block.position(), packet)));
                }
            }
            return packets;
        } catch (FormatException _) {
            return null;
        }
    }
}
