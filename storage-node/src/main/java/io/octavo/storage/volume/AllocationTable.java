package io.octavo.storage.volume;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.bytes.FormatException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The files of a volume as its table records them, and the packets that change them. */
final class AllocationTable {
    static final int NAME_BYTES_MAX = 32;

    private static final int RUN = 17;
    private static final int LENGTH = 18;
    private static final int REMOVAL = 19;

    private final Header header;
    private final Map<String, Allocation> files = new TreeMap<>();
    private final BitSet taken = new BitSet();

    AllocationTable(Header header) {
        this.header = header;
    }

    static Bytes removal(String name) {
        return new Encoder().u8(REMOVAL).string(name).finish();
    }

    /** Leads from one state of a file to another, whose extents continue or cut short those of the first. */
    static List<Bytes> change(String name, Allocation from, Allocation to) {
        List<Bytes> packets = new ArrayList<>();
        for (int index = from.count(); index < to.count(); index += to.runAt(index)) {
            Encoder run = new Encoder().u8(RUN).string(name);
            packets.add(run.varint(to.extent(index)).varint(to.runAt(index)).finish());
        }
        packets.add(new Encoder().u8(LENGTH).string(name).varint(to.length()).finish());
        return packets;
    }

    Map<String, Allocation> files() {
        return Collections.unmodifiableMap(files);
    }

    Allocation of(String name) {
        return files.getOrDefault(name, Allocation.EMPTY);
    }

    /** Packets that say all that the table holds. */
    List<Bytes> snapshot() {
        List<Bytes> packets = new ArrayList<>();
        files.forEach((name, file) -> packets.addAll(change(name, Allocation.EMPTY, file)));
        return packets;
    }

    /** A packet that would give an extent away twice, or a file more bytes than extents, is a {@link FormatException}. */
    void apply(Bytes packet) {
        Decoder in = new Decoder(packet);
        int type = in.u8();
        String name = in.string();
        require(Bytes.utf8(name).length() <= NAME_BYTES_MAX, "a name that is too long");
        switch (type) {
            case RUN -> extend(name, in.count(), in.count());
            case LENGTH -> resize(name, in.varint());
            case REMOVAL -> {
                resize(name, 0);
                files.remove(name);
            }
            default -> throw new FormatException("the allocation table has a packet of unknown type " + type);
        }
        in.expectEnd();
        require(files.size() <= header.extents(), "more files than extents");
    }

    /** Takes back the extents of a change that was torn between its runs and its length. */
    void settle() {
        List.copyOf(files.keySet()).forEach(name -> resize(name, of(name).length()));
    }

    private void extend(String name, int first, int count) {
        require(count <= header.extents() - first, "an extent beyond the end of the volume");
        require(IntStream.range(first, first + count).noneMatch(taken::get), "an extent in two places");
        taken.set(first, first + count);
        files.put(name, of(name).plus(IntStream.range(first, first + count)));
    }

    private void resize(String name, long length) {
        Allocation file = of(name);
        require(length >= 0 && header.extentsFor(length) <= file.count(), "a file that is longer than its extents");
        Allocation resized = file.sized(length, header);
        file.extentsFrom(resized.count()).forEach(taken::clear);
        files.put(name, resized);
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new FormatException("the allocation table has " + otherwise);
        }
    }
}
