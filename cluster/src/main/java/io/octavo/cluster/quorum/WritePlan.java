package io.octavo.cluster.quorum;

import io.octavo.cluster.erasure.Species;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntBinaryOperator;

/** The cheapest way to give every part that can be placed a disk of its own or, over realms, to form a quorum. */
public record WritePlan(Cells cells, int cost) {
    /** The price of leaving a part out. A cell that costs as much is never chosen. */
    public static final int UNPLACED = 10_000;

    /** The 54 ways of putting one copy in each of three realms, or two in each of two. */
    private static final List<Cells> OVER_REALMS = leastQuorums(Species.MIRROR_3_DC);

    /** Tries every assignment; with two handoffs there are a few dozen. The price is of a position and a part. */
    public static WritePlan cheapest(Species species, IntBinaryOperator price) {
        if (species.realms() == 1) {
            return place(species, price, 0, 0);
        }
        WritePlan best = new WritePlan(Cells.NONE, UNPLACED);
        for (Cells quorum : OVER_REALMS) {
            int cost = 0;
            for (int position = 0; position < species.width(); position++) {
                int part = position % species.parts();
                cost += quorum.has(position, part) ? price.applyAsInt(position, part) : 0;
            }
            best = cost < best.cost ? new WritePlan(quorum, cost) : best;
        }
        return best;
    }

    /** The quorums from which no cell can be left out. */
    private static List<Cells> leastQuorums(Species species) {
        List<Cells> least = new ArrayList<>();
        long allowed = Cells.allowed(species).bits();
        // Counts through the subsets, which come before the sets that contain them.
        for (long bits = Long.lowestOneBit(allowed); bits != 0; bits = (bits - allowed) & allowed) {
            Cells cells = new Cells(bits);
            if (Quorum.isReached(species, cells) && least.stream().noneMatch(cells::hasAll)) {
                least.add(cells);
            }
        }
        return List.copyOf(least);
    }

    private static WritePlan place(Species species, IntBinaryOperator price, int part, int handoffsTaken) {
        if (part == species.parts()) {
            return new WritePlan(Cells.NONE, 0);
        }
        WritePlan best = place(species, price, part + 1, handoffsTaken).with(part, part, price);
        for (int handoff = species.parts(); handoff < species.width(); handoff++) {
            if ((handoffsTaken & (1 << handoff)) == 0) {
                WritePlan other = place(species, price, part + 1, handoffsTaken | (1 << handoff))
                        .with(handoff, part, price);
                best = other.cost < best.cost ? other : best;
            }
        }
        return best;
    }

    private WritePlan with(int position, int part, IntBinaryOperator price) {
        int added = price.applyAsInt(position, part);
        return added < UNPLACED
                ? new WritePlan(cells.with(position, part), cost + added)
                : new WritePlan(cells, cost + UNPLACED);
    }
}
