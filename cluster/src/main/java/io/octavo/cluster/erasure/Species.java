package io.octavo.cluster.erasure;

import java.util.Optional;
import java.util.stream.Stream;

/**
 * A way of storing a blob redundantly. Here parts are indexed from 0: data first, then parity or further copies. Part
 * {@code i} is at home on position {@code i} of a subgroup, and the positions after the last part are handoffs.
 */
public enum Species {
    BLOCK_4_2("block-4-2", 4, 6, 6, 8, 2),
    BLOCK_2_1("block-2-1", 2, 3, 3, 4, 1),
    MIRROR_3("mirror-3", 1, 3, 2, 3, 1),
    NONE("none", 1, 1, 1, 1, 0);

    private final String text;
    private final int dataParts;
    private final int parts;
    private final int quorum;
    private final int width;
    private final int toleratedFailures;

    Species(String text, int dataParts, int parts, int quorum, int width, int toleratedFailures) {
        this.text = text;
        this.dataParts = dataParts;
        this.parts = parts;
        this.quorum = quorum;
        this.width = width;
        this.toleratedFailures = toleratedFailures;
    }

    /** The species with a name such as {@code block-4-2}. */
    public static Optional<Species> named(String text) {
        return Stream.of(values()).filter(species -> species.text.equals(text)).findFirst();
    }

    /** How many parts, any at all, give the blob back. */
    public int dataParts() {
        return dataParts;
    }

    public int parts() {
        return parts;
    }

    /** How many different parts must be synced, each on a disk of its own, before a write is acknowledged. */
    public int quorum() {
        return quorum;
    }

    /** The number of disks in a subgroup. */
    public int width() {
        return width;
    }

    /** How many disks of a group may be out while it goes on reading and writing. */
    public int toleratedFailures() {
        return toleratedFailures;
    }

    /** Into how many equal runs, each meant for a zone, the members of a group fall. */
    public int realms() {
        return 1;
    }

    /** Whether a group may have so many members. Sets of them are kept as the bits of an int. */
    public boolean allowsGroupOf(int members) {
        return realms() == 1 ? members >= width && members < Integer.SIZE : members == width;
    }

    @Override
    public String toString() {
        return text;
    }
}
