package io.octavo.storage.volume;

import io.octavo.storage.bytes.FormatException;
import io.octavo.storage.segment.Block;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the newest whole edition of the allocation table, taking each block from whichever copy has it intact. */
final class TableReader {
    /** How far behind a bad block to look for proof that it had been synced. */
    private static final int LOOKAHEAD_BLOCKS = 64;

    /** @param weaker the copy that has less of the edition, and so is the one to put at risk first */
    record Found(AllocationTable table, long edition, int weaker) {}

    private final Device device;
    private final Header header;

    TableReader(Device device, Header header) {
        this.device = device;
        this.header = header;
    }

    /** A table that cannot be trusted is a {@link FormatException}. */
    Found read() {
        List<Edition> editions = new ArrayList<>();
        for (int copy = 0; copy < 2; copy++) {
            Block first = blockIfReadable(copy, 0);
            Edition edition = first == null ? null : Edition.openedBy(first, header);
            if (edition != null) {
                editions.add(edition);
            }
        }
        editions.sort(Comparator.comparingLong(Edition::number).reversed());
        for (Edition edition : editions) {
            Found found = replay(edition);
            if (found != null) {
                return found;
            }
        }
        throw new FormatException("both copies of the volume's allocation table are damaged");
    }

    /** Null if the snapshot is incomplete. */
    private @Nullable Found replay(Edition edition) {
        AllocationTable table = new AllocationTable(header);
        int[] firstGap = {Integer.MAX_VALUE, Integer.MAX_VALUE};
        int position = 0;
        for (; position < header.tableBlocks(); position++) {
            Block block = null;
            for (int copy = 0; copy < 2; copy++) {
                Block intact = intactBlock(edition, copy, position);
                if (intact == null) {
                    firstGap[copy] = Math.min(firstGap[copy], position);
                } else {
                    block = intact;
                }
            }
            if (block == null) {
                break;
            }
            for (int packet = 0; position > 0 && packet < block.count(); packet++) {
                table.apply(block.packet(packet));
            }
        }
        if (position < edition.snapshotEnd()) {
            return null;
        }
        requireTornAt(edition, position);
        table.settle();
        return new Found(table, edition.number(), firstGap[0] <= firstGap[1] ? 0 : 1);
    }

    /** A block of a later batch proves that the gap is not the end. An older table would name extents since reused. */
    private void requireTornAt(Edition edition, int gap) {
        for (int position = gap + 1; position < Math.min(header.tableBlocks(), gap + LOOKAHEAD_BLOCKS); position++) {
            for (int copy = 0; copy < 2; copy++) {
                Block block = intactBlock(edition, copy, position);
                if (block != null && block.batchStart() > gap) {
                    throw new FormatException(
                            "block %d of the volume's allocation table is damaged in both copies".formatted(gap));
                }
            }
        }
    }

    private @Nullable Block intactBlock(Edition edition, int copy, int position) {
        Block block = blockIfReadable(copy, position);
        return block != null && block.isIntact(edition.stamp(), Edition.SEGMENT, position) ? block : null;
    }

    private @Nullable Block blockIfReadable(int copy, int position) {
        ByteBuffer buffer = ByteBuffer.allocate(Block.BYTES);
        try {
            device.read(header.tablePosition(copy, position), buffer);
            return new Block(buffer, 0);
        } catch (IOException _) {
            return null;
        }
    }
}
