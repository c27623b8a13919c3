package io.octavo.cluster.quorum;

import io.octavo.cluster.erasure.Species;

/** Every decision that durability rests on, as pure functions of what disks have answered. */
public final class Quorum {
    /** What becomes of a blob that may not have been acknowledged. */
    public enum Fate {
        KEEP,
        DROP,
        WAIT
    }

    private Quorum() {}

    /** Whether a write that is synced in these cells may be acknowledged. */
    public static boolean isReached(Species species, Cells stored) {
        return spread(species, stored) >= species.quorum();
    }

    /**
     * Whether a group can do without these members, given one bit each. A fence or a barrier holds when the
     * members that lack it pass this test: they cannot form a quorum, and no quorum avoids all the others.
     */
    public static boolean tolerates(Species species, int members) {
        return Integer.bitCount(members) <= species.toleratedFailures();
    }

    /** Whether a blob could have been acknowledged with parts on these members alone, and so be listed by no other. */
    public static boolean couldHideQuorum(Species species, int members) {
        return Integer.bitCount(members) >= species.quorum();
    }

    /**
     * Decides on a blob at the tail of a journal. A cell that is in neither set is unknown, and may hold its part.
     *
     * @param neverHad the cells that a fenced disk has denied holding
     */
    public static Fate fate(Species species, Cells present, Cells neverHad) {
        if (Integer.bitCount(present.parts()) >= species.dataParts()) {
            return Fate.KEEP;
        }
        return isReached(species, Cells.allowed(species).minus(neverHad)) ? Fate.WAIT : Fate.DROP;
    }

    /** The most cells that can be picked with no part and no disk picked twice. */
    public static int spread(Species species, Cells cells) {
        // A home can stand for no other part than its own, so picking it never costs anything.
        int atHome = 0;
        for (int part = 0; part < species.parts(); part++) {
            atHome |= cells.partsAt(part) & (1 << part);
        }
        return spreadOverHandoffs(cells, species.parts(), species.width(), atHome);
    }

    private static int spreadOverHandoffs(Cells cells, int position, int width, int picked) {
        if (position == width) {
            return Integer.bitCount(picked);
        }
        int best = spreadOverHandoffs(cells, position + 1, width, picked);
        for (int offered = cells.partsAt(position) & ~picked; offered != 0; offered &= offered - 1) {
            int part = Integer.lowestOneBit(offered);
            best = Math.max(best, spreadOverHandoffs(cells, position + 1, width, picked | part));
        }
        return best;
    }
}
