package io.octavo.storage.segment;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.file.Medium;
import io.octavo.storage.file.NoSpaceException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The segment files of one incarnation of a disk. One thread at a time may write them, while any may read, or delete one. */
public final class SegmentFiles {
    private static final String SUFFIX = ".segment";

    private final Medium medium;
    private final long incarnation;
    private final BlockBuffers buffers = new BlockBuffers();

    /** The packets of a batch in their places, and the length of the segment with them. */
    public record Appended(List<Placed> packets, int blocks) {}

    public SegmentFiles(Medium medium, long incarnation) {
        this.medium = medium;
        this.incarnation = incarnation;
    }

    public static String nameOf(int segment) {
        return HexFormat.of().toHexDigits(segment) + SUFFIX;
    }

    public static boolean isSegment(String name) {
        return name.endsWith(SUFFIX) && name.matches("[0-7][0-9a-f]{7}\\.[a-z]{7}");
    }

    public List<Integer> list() throws IOException {
        return medium.list().stream()
                .filter(SegmentFiles::isSegment)
                .map(name -> HexFormat.fromHexDigits(name, 0, 8))
                .toList();
    }

    /** Durably creates a segment with its first batch, and gives its length in blocks. */
    public int create(int segment, List<Packet> opening) throws IOException {
        medium.create(nameOf(segment));
        int blocks = append(segment, 0, opening).blocks();
        mark(segment, blocks);
        medium.syncFolder();
        return blocks;
    }

    /** Writes and syncs a batch at the end of a segment. After a {@link NoSpaceException} the segment is as it was. */
    public Appended append(int segment, int blocks, List<Packet> packets) throws IOException {
        try {
            Appended appended = write(segment, blocks, packets);
            sync(segment);
            return appended;
        } catch (IOException failure) {
            undo(segment, blocks, failure);
            throw failure;
        }
    }

    /** Writes the marker that proves to recovery that the blocks before it were synced. The next batch overwrites it. */
    public void mark(int segment, int blocks) throws IOException {
        try {
            write(segment, blocks, List.of());
        } catch (NoSpaceException _) {
            // The batch is safe without it.
        }
    }

    /** Readies the room from a block on, which must lie behind the marker, and returns the block that it has reached. */
    public long prepare(int segment, long from) throws IOException {
        return medium.prepare(nameOf(segment), from * Block.BYTES) / Block.BYTES;
    }

    public void sync(int segment) throws IOException {
        medium.sync(nameOf(segment));
    }

    /** Cuts off the marker, or whatever else follows the last block. */
    public void trim(int segment, int blocks) throws IOException {
        medium.truncate(nameOf(segment), (long) blocks * Block.BYTES);
        sync(segment);
    }

    public void delete(int segment) throws IOException {
        medium.delete(nameOf(segment));
    }

    /** The whole blocks in the file; none if it is missing. */
    public int blocksIn(int segment) throws IOException {
        try {
            return Math.toIntExact(medium.length(nameOf(segment)) / Block.BYTES);
        } catch (NoSuchFileException _) {
            return 0;
        }
    }

    /** Reads a range of a part from the blocks that hold it. Null if one of them is bad. */
    public @Nullable Bytes read(Extent extent, int offset, int length) throws IOException {
        return read(extent, offset, length, false);
    }

    /** The same without blocking. Null also if a block would have to be waited for. */
    public @Nullable Bytes readAtOnce(Extent extent, int offset, int length) throws IOException {
        return read(extent, offset, length, true);
    }

    private @Nullable Bytes read(Extent extent, int offset, int length, boolean atOnce) throws IOException {
        Objects.checkFromIndexSize(offset, length, extent.length());
        Place head = extent.place();
        int first = length == 0 ? head.block() : extent.blockOf(offset);
        int last = length == 0 ? head.block() : extent.blockOf(offset + length - 1);
        try (BlockReader reader = reader(head.segment(), first, last + 1)) {
            if (atOnce && !reader.fillAtOnce(first)) {
                return null;
            }
            byte[] data = new byte[length];
            for (int position = first, done = 0; position <= last; position++) {
                boolean isHead = position == head.block();
                int packet = isHead ? head.packet() : 0;
                int start = extent.offsetIn(position);
                int held = Math.min(extent.length(), extent.offsetIn(position + 1)) - start;
                Block block = reader.readSynced(position);
                if (block == null
                        || packet >= block.count()
                        || isHead == (block.type(packet) == PacketCodec.CONTINUATION)
                        || block.length(packet) <= held) {
                    return null;
                }
                int skipped = length == 0 ? 0 : offset + done - start;
                int count = Math.min(held - skipped, length - done);
                block.copy(packet, block.length(packet) - held + skipped, data, done, count);
                done += count;
            }
            return Bytes.wrap(data);
        }
    }

    BlockReader reader(int segment, int from, int end) {
        return new BlockReader(medium, buffers, incarnation, segment, from, end);
    }

    private Appended write(int segment, int start, List<Packet> packets) throws IOException {
        long dataBytes = 0;
        for (Packet packet : packets) {
            dataBytes += packet instanceof Packet.Part part ? part.data().length() : 0;
        }
        ByteBuffer buffer = buffers.take(dataBytes / Block.CONTINUATION_BYTES + 2);
        try {
            BatchWriter writer = new BatchWriter(medium, buffer, incarnation, segment, start);
            List<Placed> placed = new ArrayList<>(packets.size());
            for (Packet packet : packets) {
                placed.add(writer.add(packet));
            }
            return new Appended(placed, writer.finish());
        } finally {
            buffers.giveBack(buffer);
        }
    }

    /** After a failed sync the page cache may show blocks that the device lacks, and a restart would trust them. */
    private void undo(int segment, int blocks, IOException cause) throws IOException {
        try {
            trim(segment, blocks);
        } catch (IOException failure) {
            cause.addSuppressed(failure);
            throw new IOException(cause.getMessage() + ", and the batch cannot be undone", cause);
        }
    }
}
