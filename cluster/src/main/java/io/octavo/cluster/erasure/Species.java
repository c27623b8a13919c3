package io.octavo.cluster.erasure;

import java.util.Optional;
import java.util.stream.Stream;

/**
 * A way of storing a blob redundantly. Here parts are indexed from 0: data first, then parity or further copies. Part
 * {@code i} is at home on position {@code i} of a subgroup, and the positions after the last part are handoffs. Where
 * there are several realms, each has one part, and positions go round the realms.
 */
public enum Species {
    BLOCK_4_2("block-4-2", 4, 6, 6, 8, 2, 1),
    BLOCK_2_1("block-2-1", 2, 3, 3, 4, 1, 1),
    MIRROR_3("mirror-3", 1, 3, 2, 3, 1, 1),
    MIRROR_3_DC("mirror-3-dc", 1, 3, 3, 9, 2, 3),
    NONE("none", 1, 1, 1, 1, 0, 1);

    private final String text;
    private final int dataParts;
    private final int parts;
    private final int quorum;
    private final int width;
    private final int toleratedFailures;
    private final int realms;

    Species(String text, int dataParts, int parts, int quorum, int width, int toleratedFailures, int realms) {
        this.text = text;
        this.dataParts = dataParts;
        this.parts = parts;
        this.quorum = quorum;
        this.width = width;
        this.toleratedFailures = toleratedFailures;
        this.realms = realms;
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

    /** The fewest disks on which a write can be acknowledged. With one realm, any that hold different parts will do. */
    public int quorum() {
        return quorum;
    }

    /** The number of disks in a subgroup. */
    public int width() {
        return width;
    }

    /** How many disks of a group, whichever they are, may be out while it serves. With several realms, certain others may. */
    public int toleratedFailures() {
        return toleratedFailures;
    }

    /** Into how many equal runs, each meant for a zone, the members of a group fall. */
    public int realms() {
        return realms;
    }

    /** Whether a group may have so many members. Sets of them are kept as the bits of an int. */
    public boolean allowsGroupOf(int members) {
        return realms == 1 ? members >= width && members < Integer.SIZE : members == width;
    }

    @Override
    public String toString() {
        return text;
    }
}
