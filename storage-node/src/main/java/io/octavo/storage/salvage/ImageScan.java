package io.octavo.storage.salvage;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.label.DiskLabel;
import io.octavo.storage.label.Roster;
import io.octavo.storage.label.TwinFile;
import io.octavo.storage.segment.Block;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;

/** One pass over an image, which tries every sector as the start of a block, a label or a roster. */
final class ImageScan {
    private static final int SECTOR_BYTES = 512;
    private static final int STRIDE_BYTES = 4 << 20;

    private final Image image;
    private final Map<Long, Remains> disks = new TreeMap<>();

    private ImageScan(Image image) {
        this.image = image;
    }

    /** What is left of each incarnation. */
    static Map<Long, Remains> of(Image image, DoubleConsumer progress) throws IOException {
        ImageScan scan = new ImageScan(image);
        ByteBuffer window = ByteBuffer.allocateDirect(STRIDE_BYTES + Block.BYTES);
        for (long start = 0; start < image.size(); ) {
            image.read(start, window);
            int offset = 0;
            while (offset < STRIDE_BYTES) {
                offset += scan.examine(window, offset, start + offset);
            }
            start += offset;
            progress.accept(Math.min(1, (double) start / image.size()));
        }
        return scan.disks;
    }

    /** Gives the number of bytes that have been dealt with. */
    private int examine(ByteBuffer window, int offset, long position) throws IOException {
        if (Block.mayStartAt(window, offset)) {
            Block block = new Block(window.slice(offset, Block.BYTES), 0);
            if (block.isIntact(block.incarnation(), block.segment(), block.position())) {
                // Markers hold nothing, and the blocks of a volume's table have no segment.
                if (block.count() > 0 && SegmentRemains.isPlausible(block)) {
                    remainsOf(block.incarnation()).add(block, position);
                }
                return Block.BYTES;
            }
        }
        int claimed = TwinFile.Copy.claimedBytes(window, offset);
        if (claimed > 0) {
            ByteBuffer file = image.read(position, ByteBuffer.allocate(claimed));
            TwinFile.Copy copy = TwinFile.Copy.decode(Bytes.wrap(file.array()));
            if (copy != null) {
                add(copy);
            }
        }
        return SECTOR_BYTES;
    }

    /** Nothing but its form says which of the two a copy is. */
    private void add(TwinFile.Copy copy) {
        Remains.decoded(copy.content(), DiskLabel::decode)
                .ifPresent(label -> remainsOf(label.incarnation()).add(label, copy.sequence()));
        Remains.decoded(copy.content(), Roster::decode)
                .ifPresent(roster -> remainsOf(roster.incarnation()).add(roster, copy.sequence()));
    }

    private Remains remainsOf(long incarnation) {
        return disks.computeIfAbsent(incarnation, Remains::new);
    }
}
