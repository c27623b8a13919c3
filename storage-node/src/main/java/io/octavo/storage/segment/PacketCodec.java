package io.octavo.storage.segment;

import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import io.octavo.storage.bytes.FormatException;
import io.octavo.storage.vdisk.Marks;

/** The bytes of packets. Each starts with its type; a part's data follows what is encoded here. */
final class PacketCodec {
    static final int CONTINUATION = 1;
    static final int PART_BYTES_MAX = 43;

    private static final int PART = 2;
    private static final int DELETION = 3;
    private static final int FENCE = 4;
    private static final int BARRIER = 5;
    private static final int LABEL = 6;
    private static final int MEMBER = 7;

    private PacketCodec() {}

    static Bytes encode(Packet packet) {
        Encoder out = new Encoder();
        switch (packet) {
            case Packet.Part(PartKey key, Bytes data, Place replaces) -> {
                key.encode(out.u8(PART));
                out.u32(data.length()).optional(replaces, Place::encode);
            }
            case Packet.Member(Bytes slot) -> out.u8(MEMBER).bytes(slot);
            case Packet.Deletion(Place target) -> target.encode(out.u8(DELETION));
            case Packet.Fence(int vdisk, Marks.Fence fence) ->
                out.u8(FENCE).u32(vdisk).u64(fence.tablet().value()).u32(fence.generation());
            case Packet.Barrier(int vdisk, Marks.Barrier barrier) -> {
                out.u8(BARRIER).u32(vdisk).u64(barrier.tablet().value());
                barrier.position().encode(out.u8(barrier.channel().number()));
            }
            case Packet.Label(SegmentStream stream, Bytes owner) -> {
                stream.encode(out.u8(LABEL));
                out.bytes(owner);
            }
        }
        return out.finish();
    }

    /** Decodes any packet but a continuation. */
    static Placed decode(Bytes bytes, Place place) {
        Decoder in = new Decoder(bytes);
        int type = in.u8();
        if (type == PART) {
            return decodePart(in, place);
        }
        Packet packet = switch (type) {
            case DELETION -> new Packet.Deletion(Place.decode(in));
            case FENCE -> new Packet.Fence(in.u32(), new Marks.Fence(new TabletId(in.u64()), in.u32()));
            case BARRIER ->
                new Packet.Barrier(
                        in.u32(), new Marks.Barrier(new TabletId(in.u64()), new Channel(in.u8()), Position.decode(in)));
            case LABEL -> new Packet.Label(SegmentStream.decode(in), in.bytes());
            case MEMBER -> new Packet.Member(in.bytes());
            default -> throw new FormatException("unknown packet type " + type);
        };
        in.expectEnd();
        return new Placed(packet, new Extent(place, 0, 0));
    }

    private static Placed decodePart(Decoder in, Place place) {
        PartKey key = PartKey.decode(in);
        int length = in.u32();
        Place replaces = in.optional(Place::decode);
        if (length < in.remaining()) {
            throw new FormatException("a part of %d bytes starts with %d".formatted(length, in.remaining()));
        }
        return new Placed(new Packet.Part(key, Bytes.EMPTY, replaces), new Extent(place, in.remaining(), length));
    }
}
