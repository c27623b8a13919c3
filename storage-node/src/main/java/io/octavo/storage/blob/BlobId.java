package io.octavo.storage.blob;

import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;
import java.util.Comparator;
import java.util.Objects;

/**
 * The 192-bit name of a blob, or of one of its parts. Ids sort as their encoded bytes do. Tablet, channel, position and
 * cookie are the blob's identity: no two blobs differ only in the other fields.
 *
 * @param size the length of the whole blob, in the id of a part too
 * @param part counts from 1; 0 names the whole blob
 */
public record BlobId(
        TabletId tablet, Channel channel, Position position, int cookie, CrcMode crcMode, int size, int part)
        implements Comparable<BlobId> {
    public static final int BYTES = 24;
    public static final int IDENTITY_BYTES = 20;
    public static final int COOKIE_MAX = (1 << 24) - 1;
    public static final int SIZE_MAX = (1 << 26) - 1;
    public static final int PART_MAX = 15;

    private static final Comparator<BlobId> ORDER = Comparator.comparing(BlobId::tablet)
            .thenComparingInt(id -> id.channel.number())
            .thenComparing(BlobId::position)
            .thenComparingInt(BlobId::cookie)
            .thenComparingInt(BlobId::lastWord);

    public BlobId {
        Objects.checkIndex(cookie, COOKIE_MAX + 1);
        Objects.checkIndex(size, SIZE_MAX + 1);
        Objects.checkIndex(part, PART_MAX + 1);
    }

    /** The least id at a position: a bound for listing. */
    public static BlobId first(TabletId tablet, Channel channel, Position position) {
        return new BlobId(tablet, channel, position, 0, CrcMode.NONE, 0, 0);
    }

    public static BlobId decode(Decoder in) {
        TabletId tablet = new TabletId(in.u64());
        Channel channel = new Channel(in.u8());
        Position position = Position.decode(in);
        int cookie = in.u8() << 16 | in.u8() << 8 | in.u8();
        int last = in.u32();
        return new BlobId(
                tablet, channel, position, cookie, CrcMode.of(last >>> 30), (last >>> 4) & SIZE_MAX, last & PART_MAX);
    }

    public void encode(Encoder out) {
        position.encode(out.u64(tablet.value()).u8(channel.number()));
        out.u8(cookie >>> 16).u8(cookie >>> 8).u8(cookie).u32(lastWord());
    }

    public Bytes toBytes() {
        Encoder out = new Encoder(BYTES);
        encode(out);
        return out.finish();
    }

    public Bytes identity() {
        return toBytes().slice(0, IDENTITY_BYTES);
    }

    public BlobId withPart(int number) {
        return new BlobId(tablet, channel, position, cookie, crcMode, size, number);
    }

    public BlobId whole() {
        return withPart(0);
    }

    @Override
    public int compareTo(BlobId other) {
        return ORDER.compare(this, other);
    }

    @Override
    public String toString() {
        return "[" + tablet + ":" + position + ":" + channel.number() + ":" + cookie + ":" + size + ":" + part + "]";
    }

    private int lastWord() {
        return crcMode.code() << 30 | size << 4 | part;
    }
}
