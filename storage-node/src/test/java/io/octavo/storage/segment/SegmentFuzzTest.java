package io.octavo.storage.segment;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.index.DiskIndex;
import io.octavo.storage.index.StoredPart;
import io.octavo.storage.sim.MemoryMedium;
import io.octavo.storage.sim.MemoryTables;
import io.octavo.storage.sim.RoundTrip;
import io.octavo.storage.vdisk.Marks;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;

class SegmentFuzzTest {
    private static final Place PLACE = new Place(1, 0, 0);
    private static final int BLOCKS_MAX = 4;

    @MethodSource("packetSeeds")
    @FuzzTest(maxDuration = "1m")
    void packets(byte[] input) {
        RoundTrip.check(input, bytes -> PacketCodec.decode(bytes, PLACE).packet(), PacketCodec::encode);
    }

    /** A checksum only keeps accidents out, so the blocks get a right one, and go through all that recovery does. */
    @MethodSource("blockSeeds")
    @FuzzTest(maxDuration = "1m")
    void blocks(byte[] input) throws IOException {
        ByteBuffer blocks = blocksOf(ByteBuffer.wrap(input));
        int count = blocks.remaining() / Block.BYTES;
        MemoryMedium medium = new MemoryMedium("fuzz", new Random(1));
        medium.claim();
        medium.create(SegmentFiles.nameOf(1));
        medium.write(SegmentFiles.nameOf(1), 0, blocks);
        SegmentFiles files = new SegmentFiles(medium, 1);
        SegmentScanner scanner = new SegmentScanner(files);

        int end = scanner.findEnd(1, 1).blocks();
        assertThat(end).isBetween(1, Math.max(1, count));
        DiskIndex index = new DiskIndex(new MemoryTables().open(Path.of("fuzz")), 1, new Everything());
        scanner.replay(1, 0, end, new SegmentScanner.Findings() {
            @Override
            public void found(Placed packet) {
                index.apply(packet);
            }

            @Override
            public void lost(int block) {
                assertThat(block).isLessThan(end);
            }
        });
        index.prune();
        for (StoredPart part : index.reader().partsFrom(PLACE, 1024)) {
            Extent extent = part.extent();
            Bytes whole = files.read(extent, 0, extent.length());
            int half = extent.length() / 2;
            if (whole != null) {
                assertThat(files.read(extent, half, extent.length() - half)).isEqualTo(whole.sliceFrom(half));
            }
        }
    }

    static Stream<byte[]> packetSeeds() {
        TabletId tablet = new TabletId(7);
        Position position = new Position(1, 2);
        PartKey key = new PartKey(1, BlobId.first(tablet, Channel.DATA, position));
        return Stream.of(
                        new Packet.Label(SegmentStream.DATA, Bytes.utf8("owner")),
                        new Packet.Member(Bytes.utf8("slot")),
                        new Packet.Part(key, Bytes.EMPTY, PLACE),
                        new Packet.Part(key, Bytes.wrap(new byte[3]), null),
                        new Packet.Deletion(PLACE),
                        new Packet.Fence(1, new Marks.Fence(tablet, 3)),
                        new Packet.Barrier(1, new Marks.Barrier(tablet, Channel.DATA, position)))
                .map(packet -> PacketCodec.encode(packet).toArray());
    }

    /** Each packet, followed by a block that continues it. */
    static Stream<byte[]> blockSeeds() {
        return packetSeeds().map(packet -> {
            ByteBuffer seed = ByteBuffer.allocate(22 + packet.length);
            for (byte[] each : List.of(packet, new byte[] {PacketCodec.CONTINUATION, 1, 2, 3})) {
                seed.put((byte) 1).put((byte) 6).putInt(0).putShort((short) (Block.BYTES - each.length));
                seed.put((byte) each.length).put(each);
            }
            return seed.array();
        });
    }

    /** For each block: its count of packets, then the bytes from its batch on and its last bytes, each after a length. */
    private static ByteBuffer blocksOf(ByteBuffer input) {
        ByteBuffer blocks = ByteBuffer.allocate(BLOCKS_MAX * Block.BYTES);
        for (int position = 0; position < BLOCKS_MAX && input.hasRemaining(); position++) {
            ByteBuffer block = ByteBuffer.allocate(Block.BYTES);
            new Block(block, 0).finish(1, 1, position, 0);
            block.put(7, input.get()).put(24, take(input));
            byte[] back = take(input);
            block.put(Block.BYTES - back.length, back);
            blocks.put(block.putInt(0, new Block(block, 0).checksum()));
        }
        return blocks.flip();
    }

    private static byte[] take(ByteBuffer input) {
        int wanted = input.hasRemaining() ? input.get() & 0xFF : 0;
        byte[] bytes = new byte[Math.min(wanted, input.remaining())];
        input.get(bytes);
        return bytes;
    }

    private static final class Everything implements DiskIndex.Holdings {
        @Override
        public boolean hasVDisk(int serial) {
            return serial > 0 && serial < Integer.MAX_VALUE;
        }

        @Override
        public boolean hasSegment(int id) {
            return id > 0;
        }
    }
}
