package io.octavo.cluster.content;

import io.octavo.storage.blob.Position;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * The uploads in progress. Each owns one step of the data channel, and holds the channel's barrier below it. They live in
 * memory, so all lapse with the generation; a reservation that has lapsed or been used cannot commit.
 */
final class Reservations {
    private final NavigableSet<Position> open = new TreeSet<>();
    private Position next;

    Reservations(int generation) {
        next = new Position(generation, 1);
    }

    synchronized Position reserve() {
        Position reserved = next;
        next = next.next();
        open.add(reserved);
        return reserved;
    }

    synchronized Position barrier() {
        return open.isEmpty() ? next : open.first();
    }

    /** Returns whether the reservation was still open. */
    synchronized boolean end(Position reservation) {
        return open.remove(reservation);
    }
}
