package io.octavo.storage.bytes;

import java.util.Arrays;
import java.util.Collection;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Builds a record. Fixed-width numbers are big-endian, so that keys sort as their unsigned fields do. */
public final class Encoder {
    private byte[] array;
    private int length;

    public Encoder() {
        this(64);
    }

    public Encoder(int expectedBytes) {
        array = new byte[expectedBytes];
    }

    public Encoder u8(int value) {
        return fixed(value, 1);
    }

    public Encoder u32(int value) {
        return fixed(value, 4);
    }

    public Encoder u64(long value) {
        return fixed(value, 8);
    }

    public Encoder flag(boolean value) {
        return u8(value ? 1 : 0);
    }

    /** Seven bits a byte, lowest first; a set top bit says that more follow. */
    public Encoder varint(long value) {
        long rest = value;
        while ((rest & ~0x7FL) != 0) {
            u8((int) rest | 0x80);
            rest >>>= 7;
        }
        return u8((int) rest);
    }

    public Encoder raw(Bytes bytes) {
        makeRoom(bytes.length());
        bytes.copyTo(array, length);
        length += bytes.length();
        return this;
    }

    /** A varint length, then the bytes. */
    public Encoder bytes(Bytes bytes) {
        return varint(bytes.length()).raw(bytes);
    }

    public Encoder string(String text) {
        return bytes(Bytes.utf8(text));
    }

    /** A varint count, then the items. */
    public <T> Encoder list(Collection<T> items, BiConsumer<T, Encoder> encodeItem) {
        varint(items.size());
        items.forEach(item -> encodeItem.accept(item, this));
        return this;
    }

    /** A flag, then the item if there is one. */
    public <T> Encoder optional(@Nullable T item, BiConsumer<T, Encoder> encodeItem) {
        flag(item != null);
        if (item != null) {
            encodeItem.accept(item, this);
        }
        return this;
    }

    public Bytes finish() {
        return Bytes.wrap(array, 0, length);
    }

    private Encoder fixed(long value, int width) {
        makeRoom(width);
        for (int shift = 8 * (width - 1); shift >= 0; shift -= 8) {
            array[length++] = (byte) (value >>> shift);
        }
        return this;
    }

    private void makeRoom(int count) {
        if (array.length - length < count) {
            array = Arrays.copyOf(array, Math.max(2 * array.length, length + count));
        }
    }
}
