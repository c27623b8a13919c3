package io.octavo.storage.blob;

import io.octavo.storage.bytes.Decoder;
import io.octavo.storage.bytes.Encoder;

/** A point in a channel: a generation of the tablet, and a step within it. Both are unsigned. */
public record Position(int generation, int step) implements Comparable<Position> {
    public static final Position FIRST = new Position(0, 0);
    public static final Position LAST = new Position(-1, -1);

    public static Position decode(Decoder in) {
        return new Position(in.u32(), in.u32());
    }

    public void encode(Encoder out) {
        out.u32(generation).u32(step);
    }

    public Position next() {
        return new Position(generation, Math.incrementExact(step));
    }

    public boolean isBefore(Position other) {
        return compareTo(other) < 0;
    }

    @Override
    public int compareTo(Position other) {
        int order = Integer.compareUnsigned(generation, other.generation);
        return order != 0 ? order : Integer.compareUnsigned(step, other.step);
    }

    @Override
    public String toString() {
        return Integer.toUnsignedString(generation) + ":" + Integer.toUnsignedString(step);
    }
}
