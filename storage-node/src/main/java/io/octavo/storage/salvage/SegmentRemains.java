package io.octavo.storage.salvage;

import io.octavo.storage.segment.Block;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Where an image holds the blocks of one segment. A block may be there several times, or not at all. */
final class SegmentRemains {
    /** Sixteen times the length of the longest segment. */
    private static final int BLOCKS_MAX = 1 << 20;

    private static final int RUN_BLOCKS_MAX = 256;

    interface Visitor {
        /** The block and its bytes are valid until this returns. */
        void visit(Block block, ByteBuffer bytes) throws IOException;
    }

    /** Blocks that follow each other both in the segment and in the image. */
    private record Run(int first, int count, long imagePosition) {}

    private record Version(int checksum, int batchStart) {}

    private final long incarnation;
    private final int id;
    private final List<Run> runs = new ArrayList<>();

    SegmentRemains(long incarnation, int id) {
        this.incarnation = incarnation;
        this.id = id;
    }

    static boolean isPlausible(Block block) {
        return block.segment() > 0
                && block.segment() < Integer.MAX_VALUE
                && Integer.compareUnsigned(block.position(), BLOCKS_MAX) < 0;
    }

    int id() {
        return id;
    }

    long blocks() {
        return runs.stream().mapToLong(Run::count).sum();
    }

    void add(int position, long imagePosition) {
        Run last = runs.isEmpty() ? null : runs.getLast();
        if (last != null
                && last.count < RUN_BLOCKS_MAX
                && position == last.first + last.count
                && imagePosition == last.imagePosition + (long) last.count * Block.BYTES) {
            runs.set(runs.size() - 1, new Run(last.first, last.count + 1, last.imagePosition));
        } else {
            runs.add(new Run(position, 1, imagePosition));
        }
    }

    /**
     * Visits each block that can be trusted, once. Two different blocks for one place come from a batch that was undone
     * and the one that took its place. Mixing them would splice two parts, so both batches are left out.
     */
    void visitTrusted(Image image, Visitor visitor) throws IOException {
        Set<Integer> contested = overlaps() ? contestedBatches(image) : Set.of();
        BitSet seen = new BitSet();
        visitAll(image, (block, bytes) -> {
            if (!seen.get(block.position()) && !contested.contains(block.batchStart())) {
                seen.set(block.position());
                visitor.visit(block, bytes);
            }
        });
    }

    private boolean overlaps() {
        BitSet covered = new BitSet();
        runs.forEach(run -> covered.set(run.first, run.first + run.count));
        return covered.cardinality() < blocks();
    }

    private Set<Integer> contestedBatches(Image image) throws IOException {
        Map<Integer, Version> versions = new HashMap<>();
        Set<Integer> contested = new HashSet<>();
        visitAll(image, (block, _) -> {
            Version version = new Version(block.checksum(), block.batchStart());
            Version other = versions.putIfAbsent(block.position(), version);
            if (other != null && !other.equals(version)) {
                contested.add(other.batchStart);
                contested.add(version.batchStart);
            }
        });
        return contested;
    }

    /** A failing device may not give the same bytes twice, so each block is checked again. */
    private void visitAll(Image image, Visitor visitor) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(RUN_BLOCKS_MAX * Block.BYTES);
        for (Run run : runs) {
            image.read(run.imagePosition, buffer.slice(0, run.count * Block.BYTES));
            for (int index = 0; index < run.count; index++) {
                Block block = new Block(buffer, index);
                if (block.isIntact(incarnation, id, run.first + index)) {
                    visitor.visit(block, buffer.slice(index * Block.BYTES, Block.BYTES));
                }
            }
        }
    }
}
