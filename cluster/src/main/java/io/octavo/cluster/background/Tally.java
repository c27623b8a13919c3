package io.octavo.cluster.background;

/**
 * One kind of background work on this node, over all its tablets.
 *
 * @param done since the node started
 * @param pending what is known to be left
 * @param heldUp how many of its routines have failed their last step
 */
public record Tally(String kind, Progress.Unit unit, long done, long pending, int heldUp) {
    Tally plus(Tally other) {
        return new Tally(kind, unit, done + other.done, pending + other.pending, heldUp + other.heldUp);
    }
}
