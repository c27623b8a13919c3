package io.octavo.storage.index;

import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.segment.Packet;
import io.octavo.storage.segment.PartKey;
import io.octavo.storage.vdisk.Marks;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Predicate;

/** The fences and barriers of a disk's VDisks, in memory and in rows. Both only move forward. Any thread may read. */
public final class MarkBook {
    private final PendingRows rows;
    private final ConcurrentNavigableMap<Bytes, Packet.Fence> fences = new ConcurrentSkipListMap<>();
    private final ConcurrentNavigableMap<Bytes, Packet.Barrier> barriers = new ConcurrentSkipListMap<>();

    MarkBook(PendingRows rows) {
        this.rows = rows;
        rows.forEach(RowKind.FENCE.key().finish(), (key, value) -> {
            Decoder in = RowKind.fieldsOf(key);
            fences.put(
                    key, new Packet.Fence(in.u32(), new Marks.Fence(new TabletId(in.u64()), new Decoder(value).u32())));
        });
        rows.forEach(RowKind.BARRIER.key().finish(), (key, value) -> {
            Decoder in = RowKind.fieldsOf(key);
            Position position = Position.decode(new Decoder(value));
            barriers.put(
                    key,
                    new Packet.Barrier(
                            in.u32(), new Marks.Barrier(new TabletId(in.u64()), new Channel(in.u8()), position)));
        });
    }

    /** The oldest generation that may still write. */
    public int fence(int vdisk, TabletId tablet) {
        Packet.Fence packet = fences.get(fenceKey(vdisk, tablet));
        return packet == null ? 0 : packet.fence().generation();
    }

    public Position barrier(int vdisk, TabletId tablet, Channel channel) {
        Packet.Barrier packet = barriers.get(barrierKey(vdisk, tablet, channel));
        return packet == null ? Position.FIRST : packet.barrier().position();
    }

    public boolean isUnderBarrier(PartKey key) {
        BlobId id = key.id();
        return id.position().isBefore(barrier(key.vdisk(), id.tablet(), id.channel()));
    }

    public Marks of(int vdisk) {
        return new Marks(
                within(fences, RowKind.FENCE.key(vdisk)).values().stream()
                        .map(Packet.Fence::fence)
                        .toList(),
                within(barriers, RowKind.BARRIER.key(vdisk)).values().stream()
                        .map(Packet.Barrier::barrier)
                        .toList());
    }

    /** Packets that say all that the book holds. */
    public List<Packet> snapshot() {
        List<Packet> packets = new ArrayList<>(fences.values());
        packets.addAll(barriers.values());
        return packets;
    }

    public int size() {
        return fences.size() + barriers.size();
    }

    void record(Packet.Fence packet) {
        Marks.Fence fence = packet.fence();
        if (Integer.compareUnsigned(fence.generation(), fence(packet.vdisk(), fence.tablet())) > 0) {
            Bytes key = fenceKey(packet.vdisk(), fence.tablet());
            rows.put(key, new Encoder(4).u32(fence.generation()).finish());
            fences.put(key, packet);
        }
    }

    /** Records a barrier that is ahead of the present one. */
    void record(Packet.Barrier packet) {
        Marks.Barrier barrier = packet.barrier();
        Bytes key = barrierKey(packet.vdisk(), barrier.tablet(), barrier.channel());
        rows.put(key, RowKind.value(barrier.position()::encode));
        barriers.put(key, packet);
    }

    void retain(Predicate<Integer> vdisks) {
        for (Map<Bytes, ?> marks : List.<Map<Bytes, ?>>of(fences, barriers)) {
            for (Bytes key : List.copyOf(marks.keySet())) {
                if (!vdisks.test(RowKind.fieldsOf(key).u32())) {
                    rows.remove(key);
                    marks.remove(key);
                }
            }
        }
    }

    private static <T> Map<Bytes, T> within(NavigableMap<Bytes, T> marks, Bytes prefix) {
        return marks.subMap(prefix, prefix.prefixEnd());
    }

    private static Bytes fenceKey(int vdisk, TabletId tablet) {
        return RowKind.FENCE.key().u32(vdisk).u64(tablet.value()).finish();
    }

    private static Bytes barrierKey(int vdisk, TabletId tablet, Channel channel) {
        return RowKind.BARRIER
                .key()
                .u32(vdisk)
                .u64(tablet.value())
                .u8(channel.number())
                .finish();
    }
}
