package io.octavo.cluster.quorum;

import io.octavo.cluster.erasure.Species;
import java.util.function.IntBinaryOperator;

/** The cheapest way to give every part that can be placed a disk of its own. */
public record WritePlan(Cells cells, int cost) {
    /** The price of leaving a part out. A cell that costs as much is never chosen. */
    public static final int UNPLACED = 10_000;

    /** Tries every assignment; with two handoffs there are a few dozen. The price is of a position and a part. */
    public static WritePlan cheapest(Species species, IntBinaryOperator price) {
        return place(species, price, 0, 0);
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
