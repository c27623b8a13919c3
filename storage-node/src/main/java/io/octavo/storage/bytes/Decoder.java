package io.octavo.storage.bytes;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads what {@link Encoder} wrote. Input that is cut short or out of range is a {@link FormatException}. */
public final class Decoder {
    private final Bytes input;
    private int position;

    public Decoder(Bytes input) {
        this.input = input;
    }

    /** Reads the byte that starts every format, and refuses a version that this build does not know. */
    public int version(String format, int newest) {
        int version = u8();
        if (version > newest) {
            throw new NewerFormatException(format, version, newest);
        }
        if (version < 1) {
            throw new FormatException(format + " has format version 0, which no release writes");
        }
        return version;
    }

    public int u8() {
        return (int) fixed(1);
    }

    public int u32() {
        return (int) fixed(4);
    }

    public long u64() {
        return fixed(8);
    }

    public boolean flag() {
        int value = u8();
        if (value > 1) {
            throw new FormatException("a flag is " + value);
        }
        return value == 1;
    }

    public long varint() {
        long value = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 7) {
            int next = u8();
            value |= (long) (next & 0x7F) << shift;
            if (next < 0x80) {
                return value;
            }
        }
        throw new FormatException("a varint is longer than 64 bits");
    }

    /** A varint that fits a non-negative int. */
    public int count() {
        long value = varint();
        if (value < 0 || value > Integer.MAX_VALUE) {
            throw new FormatException("a count is " + Long.toUnsignedString(value));
        }
        return (int) value;
    }

    public Bytes raw(int length) {
        require(length);
        Bytes slice = input.slice(position, length);
        position += length;
        return slice;
    }

    public Bytes bytes() {
        return raw(count());
    }

    public String string() {
        return bytes().toUtf8();
    }

    public <T> List<T> list(Function<Decoder, T> decodeItem) {
        int size = count();
        require(size);
        List<T> items = new ArrayList<>(size);
        for (int i = 0; i < size; i++) {
            items.add(decodeItem.apply(this));
        }
        return Collections.unmodifiableList(items);
    }

    public <T> @Nullable T optional(Function<Decoder, T> decodeItem) {
        return flag() ? decodeItem.apply(this) : null;
    }

    public int remaining() {
        return input.length() - position;
    }

    public void expectEnd() {
        if (remaining() > 0) {
            throw new FormatException(remaining() + " bytes follow the end of a record");
        }
    }

    private long fixed(int width) {
        require(width);
        long value = 0;
        for (int i = 0; i < width; i++) {
            value = value << 8 | (input.get(position++) & 0xFF);
        }
        return value;
    }

    private void require(int length) {
        if (length < 0 || length > remaining()) {
            throw new FormatException("a record needs %d more bytes and has %d".formatted(length, remaining()));
        }
    }
}
