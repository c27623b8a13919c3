package io.octavo.storage.blob;

/** The owner of a blob. */
public record TabletId(long value) implements Comparable<TabletId> {
    @Override
    public int compareTo(TabletId other) {
        return Long.compareUnsigned(value, other.value);
    }

    @Override
    public String toString() {
        return Long.toUnsignedString(value);
    }
}
