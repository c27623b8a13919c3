package io.octavo.cluster.quorum;

import io.octavo.cluster.erasure.Species;

/**
 * Every decision that durability rests on, as pure functions of what disks have answered.
 *
 * <p>With one realm, a quorum is enough different parts on different disks. With three, it is a copy in each realm, or
 * two copies in each of two. Either way, a copy outlasts the loss of a realm and one more disk.
 */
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
        return shortfall(species, stored) == 0;
    }

    /** The fewest further cells that would make a quorum. */
    public static int shortfall(Species species, Cells stored) {
        return species.realms() == 1
                ? Math.max(0, species.quorum() - spread(species, stored))
                : shortfall(stored.copiesOf(0), stored.copiesOf(1), stored.copiesOf(2));
    }

    /** How many more disks a blob in these cells can lose. Negative if it cannot be decoded. */
    public static int margin(Species species, Cells stored) {
        return (species.realms() == 1 ? spread(species, stored) : Long.bitCount(stored.bits())) - species.dataParts();
    }

    /** The cells on handoffs that may be deleted: their parts are at home, and they do not stand in for a realm. */
    public static Cells surplus(Species species, Cells stored) {
        Cells surplus = Cells.NONE;
        for (int position = species.parts(); position < species.width(); position++) {
            for (int part = 0; part < species.parts(); part++) {
                surplus = stored.has(position, part) && stored.has(part, part) ? surplus.with(position, part) : surplus;
            }
        }
        return species.realms() == 1 || isReached(species, stored.minus(surplus)) ? surplus : Cells.NONE;
    }

    /**
     * Whether a group can do without these members, given one bit each. A fence or a barrier holds when the
     * members that lack it pass this test: they cannot form a quorum, and no quorum avoids all the others.
     */
    public static boolean tolerates(Species species, int members) {
        // Members that cannot form a quorum of three realms are at most a realm and one more, so the others can.
        return species.realms() == 1
                ? Integer.bitCount(members) <= species.toleratedFailures()
                : !couldHideQuorum(species, members);
    }

    /** Whether a blob could have been acknowledged with parts on these members alone, and so be listed by no other. */
    public static boolean couldHideQuorum(Species species, int members) {
        return species.realms() == 1
                ? Integer.bitCount(members) >= species.quorum()
                : shortfall(inRealm(members, 0), inRealm(members, 1), inRealm(members, 2)) == 0;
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

    private static int inRealm(int members, int realm) {
        return Integer.bitCount((members >> (3 * realm)) & 0b111);
    }

    /** The same for so many copies in each of three realms. */
    private static int shortfall(int first, int second, int third) {
        int ofOneInEach = 3 - Math.min(first, 1) - Math.min(second, 1) - Math.min(third, 1);
        int weakest = Math.min(2, Math.min(first, Math.min(second, third)));
        int ofTwoInTwo = 4 - (Math.min(first, 2) + Math.min(second, 2) + Math.min(third, 2) - weakest);
        return Math.min(ofOneInEach, ofTwoInTwo);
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
