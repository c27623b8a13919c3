package io.octavo.storage.volume;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;

/** A file's length and its extents in order, of which there may be more than the length needs. Immutable. */
final class Allocation {
    static final Allocation EMPTY = new Allocation(0, new int[0]);

    private final long length;
    private final int[] extents;

    private Allocation(long length, int[] extents) {
        this.length = length;
        this.extents = extents;
    }

    long length() {
        return length;
    }

    int count() {
        return extents.length;
    }

    int extent(int index) {
        return extents[index];
    }

    IntStream extentsFrom(int index) {
        return Arrays.stream(extents, Math.min(index, extents.length), extents.length);
    }

    /** How many extents from this one on lie next to each other. */
    int runAt(int index) {
        int end = index + 1;
        while (end < extents.length && extents[end] == extents[end - 1] + 1) {
            end++;
        }
        return end - index;
    }

    Allocation plus(IntStream more) {
        return new Allocation(length, IntStream.concat(extentsFrom(0), more).toArray());
    }

    /** With another length, and only the extents that it needs, which must be there. */
    Allocation sized(long newLength, Header header) {
        int needed = Objects.checkIndex((int) header.extentsFor(newLength), extents.length + 1);
        return new Allocation(newLength, needed == extents.length ? extents : Arrays.copyOf(extents, needed));
    }
}
