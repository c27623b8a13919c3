package io.octavo.cluster.quorum;

import io.octavo.cluster.erasure.Species;

/** A set of cells, each of which is a position of a subgroup paired with the index of a part. */
public record Cells(long bits) {
    public static final Cells NONE = new Cells(0);

    private static final int PARTS_MAX = 6;
    private static final int ROW = (1 << PARTS_MAX) - 1;

    /** Every part at its home. */
    public static Cells homes(Species species) {
        long bits = 0;
        for (int part = 0; part < species.parts(); part++) {
            bits |= 1L << index(part, part);
        }
        return new Cells(bits);
    }

    /** What a position may hold: its own part, or if it is a handoff, any part of its realm. */
    public static Cells allowedAt(Species species, int position) {
        if (position >= species.width()) {
            return NONE;
        }
        if (position < species.parts() || species.realms() > 1) {
            return NONE.with(position, position % species.parts());
        }
        return new Cells(((1L << species.parts()) - 1) << index(position, 0));
    }

    public static Cells allowed(Species species) {
        Cells all = NONE;
        for (int position = 0; position < species.width(); position++) {
            all = all.plus(allowedAt(species, position));
        }
        return all;
    }

    public boolean has(int position, int part) {
        return (bits & (1L << index(position, part))) != 0;
    }

    public boolean hasAll(Cells other) {
        return (other.bits & ~bits) == 0;
    }

    public Cells with(int position, int part) {
        return new Cells(bits | (1L << index(position, part)));
    }

    public Cells plus(Cells other) {
        return new Cells(bits | other.bits);
    }

    public Cells minus(Cells other) {
        return new Cells(bits & ~other.bits);
    }

    /** The parts at a position, one bit each. */
    public int partsAt(int position) {
        return (int) (bits >>> index(position, 0)) & ROW;
    }

    /** The parts that are at any position, one bit each. */
    public int parts() {
        int parts = 0;
        for (long rest = bits; rest != 0; rest >>>= PARTS_MAX) {
            parts |= (int) rest & ROW;
        }
        return parts;
    }

    /** At how many positions a part is. */
    public int copiesOf(int part) {
        int copies = 0;
        for (long rest = bits >>> part; rest != 0; rest >>>= PARTS_MAX) {
            copies += (int) rest & 1;
        }
        return copies;
    }

    public void forEach(Action action) {
        for (long rest = bits; rest != 0; rest &= rest - 1) {
            int index = Long.numberOfTrailingZeros(rest);
            action.accept(index / PARTS_MAX, index % PARTS_MAX);
        }
    }

    /** Numbers the cells from 0 to 63. */
    public static int index(int position, int part) {
        return position * PARTS_MAX + part;
    }

    public interface Action {
        void accept(int position, int part);
    }
}
