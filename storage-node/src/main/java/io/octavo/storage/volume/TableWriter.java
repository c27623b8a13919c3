package io.octavo.storage.volume;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.segment.Block;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;

/**
 * Makes changes to the allocation table durable. They are appended to both copies. When there are too many, a new
 * edition replaces one copy and then the other. For one thread at a time, and not to be used after a failure.
 */
final class TableWriter {
    private static final int CHANGE_BLOCKS_MIN = 256;

    private final Device device;
    private final Header header;
    private final AllocationTable table;
    private final RandomGenerator random;
    private final int weaker;
    private Edition edition;
    private int end;

    /** Starts a new edition, so that nothing is ever appended behind a torn tail or rests on one copy alone. */
    TableWriter(Device device, Header header, TableReader.Found found, RandomGenerator random) throws IOException {
        this.device = device;
        this.header = header;
        this.random = random;
        table = found.table();
        weaker = found.weaker();
        // The death of a process leaves its unsynced blocks in the page cache, looking like any others.
        device.sync();
        edition = writeEdition(found.edition() + 1);
    }

    Allocation recorded(String name) {
        return table.of(name);
    }

    void commit(List<Bytes> packets) throws IOException {
        packets.forEach(table::apply);
        List<ByteBuffer> blocks = pack(packets);
        if (end + blocks.size() > Math.min(header.tableBlocks(), 2 * edition.snapshotEnd() + CHANGE_BLOCKS_MIN)) {
            edition = writeEdition(edition.number() + 1);
            return;
        }
        write(0, edition, end, blocks);
        write(1, edition, end, blocks);
        device.sync();
        end += blocks.size();
    }

    private Edition writeEdition(long number) throws IOException {
        List<ByteBuffer> blocks = pack(table.snapshot());
        Edition next = new Edition(random.nextLong(), number, 1 + blocks.size());
        blocks.addAll(0, pack(List.of(next.encode(header))));
        for (int copy : List.of(weaker, 1 - weaker)) {
            write(copy, next, 0, blocks);
            device.sync();
        }
        end = blocks.size();
        return next;
    }

    private void write(int copy, Edition target, int start, List<ByteBuffer> blocks) throws IOException {
        Objects.checkFromIndexSize(start, blocks.size(), header.tableBlocks());
        for (int index = 0; index < blocks.size(); index++) {
            new Block(blocks.get(index), 0).finish(target.stamp(), Edition.SEGMENT, start + index, start);
            device.write(
                    header.tablePosition(copy, start + index), blocks.get(index).duplicate());
        }
    }

    private static List<ByteBuffer> pack(List<Bytes> packets) {
        List<ByteBuffer> blocks = new ArrayList<>();
        for (Bytes packet : packets) {
            if (blocks.isEmpty() || new Block(blocks.getLast(), 0).room() < packet.length()) {
                blocks.add(ByteBuffer.allocate(Block.BYTES));
            }
            new Block(blocks.getLast(), 0).add(packet, Bytes.EMPTY);
        }
        return blocks;
    }
}
