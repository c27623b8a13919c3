package io.octavo.storage.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * A slice of an array, ordered as unsigned bytes. Wrapping and slicing copy nothing, so whoever hands an array over
 * must not change it afterwards.
 */
public final class Bytes implements Comparable<Bytes> {
    public static final Bytes EMPTY = wrap(new byte[0]);

    private final byte[] array;
    private final int offset;
    private final int length;

    private Bytes(byte[] array, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, array.length);
        this.array = array;
        this.offset = offset;
        this.length = length;
    }

    public static Bytes wrap(byte[] array) {
        return new Bytes(array, 0, array.length);
    }

    public static Bytes wrap(byte[] array, int offset, int length) {
        return new Bytes(array, offset, length);
    }

    public static Bytes utf8(String text) {
        return wrap(text.getBytes(UTF_8));
    }

    public static Bytes concat(List<Bytes> slices) {
        if (slices.size() == 1) {
            return slices.getFirst();
        }
        byte[] joined = new byte
                [Math.toIntExact(slices.stream().mapToLong(Bytes::length).sum())];
        int position = 0;
        for (Bytes slice : slices) {
            slice.copyTo(joined, position);
            position += slice.length;
        }
        return wrap(joined);
    }

    /** The backing array, in which this slice starts at {@link #offset}. */
    public byte[] array() {
        return array;
    }

    public int offset() {
        return offset;
    }

    public int length() {
        return length;
    }

    public boolean isEmpty() {
        return length == 0;
    }

    public byte get(int index) {
        return array[offset + Objects.checkIndex(index, length)];
    }

    public Bytes slice(int from, int count) {
        Objects.checkFromIndexSize(from, count, length);
        return new Bytes(array, offset + from, count);
    }

    public Bytes sliceFrom(int from) {
        return slice(from, length - from);
    }

    public void copyTo(byte[] target, int targetOffset) {
        System.arraycopy(array, offset, target, targetOffset, length);
    }

    /** An array of exactly these bytes, for reading only: it is the backing array when the slice covers that. */
    public byte[] toArray() {
        return length == array.length ? array : Arrays.copyOfRange(array, offset, offset + length);
    }

    /** The same bytes in an array of their own. */
    public Bytes copy() {
        return wrap(Arrays.copyOfRange(array, offset, offset + length));
    }

    public ByteBuffer toBuffer() {
        return ByteBuffer.wrap(array, offset, length).slice();
    }

    public String toUtf8() {
        return new String(array, offset, length, UTF_8);
    }

    public int crc32c() {
        CRC32C crc = new CRC32C();
        crc.update(array, offset, length);
        return (int) crc.getValue();
    }

    public boolean startsWith(Bytes prefix) {
        return length >= prefix.length && slice(0, prefix.length).equals(prefix);
    }

    /** The least string that is greater than this one. */
    public Bytes successor() {
        byte[] next = new byte[length + 1];
        copyTo(next, 0);
        return wrap(next);
    }

    /** The least string that is greater than all that start with this one, which must hold a byte below 0xFF. */
    public Bytes prefixEnd() {
        for (int last = length - 1; last >= 0; last--) {
            if (get(last) != (byte) 0xFF) {
                byte[] end = Arrays.copyOfRange(array, offset, offset + last + 1);
                end[last]++;
                return wrap(end);
            }
        }
        throw new IllegalStateException("no string follows the prefix " + this);
    }

    @Override
    public int compareTo(Bytes other) {
        return Arrays.compareUnsigned(
                array, offset, offset + length, other.array, other.offset, other.offset + other.length);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Bytes that && length == that.length && compareTo(that) == 0;
    }

    @Override
    public int hashCode() {
        return crc32c();
    }

    @Override
    public String toString() {
        int shown = Math.min(length, 48);
        String hex = HexFormat.of().formatHex(array, offset, offset + shown);
        return shown == length ? hex : hex + "... (" + length + " bytes)";
    }
}
