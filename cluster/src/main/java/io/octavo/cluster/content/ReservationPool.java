package io.octavo.cluster.content;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.ledger.Reservations;
import io.octavo.cluster.tablet.Tablet;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Position;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/**
 * Hands out reservations. Their rows are journaled ahead of need, so an upload costs no round of its own and yet outlives
 * the generation. A reservation lapses only by losing its row: the barrier has to stay passed after a boot.
 */
final class ReservationPool {
    private static final int STEPS_A_REFILL = 128;

    private final Tablet tablet;
    private final Silences<Position> silences = new Silences<>();
    private CompletableFuture<Void> refill = Futures.done();
    private int issued;
    private volatile int pooled;

    /** No row lies before this, so a scan need not step over the traces of all that were removed. */
    private volatile Position floor = Position.FIRST;

    ReservationPool(Tablet tablet) {
        this.tablet = tablet;
    }

    synchronized CompletableFuture<Reservation> reserve() {
        if (pooled - issued <= STEPS_A_REFILL / 2 && refill.isDone()) {
            refill = refill(pooled, Math.addExact(pooled, STEPS_A_REFILL));
        }
        return issued < pooled
                ? completedFuture(new Reservation(tablet.id(), step(++issued)))
                : refill.thenCompose(_ -> reserve());
    }

    /** A reservation ends inside the change that tags its blobs, so this is a change too. */
    CompletableFuture<Position> barrier() {
        return tablet.change(change -> {
            Position unpooled = step(pooled + 1);
            return Reservations.between(change, tablet.id(), floor, unpooled, 1).stream()
                    .findFirst()
                    .orElse(unpooled);
        });
    }

    void renew(List<Position> positions) {
        silences.renew(positions);
    }

    CompletableFuture<?> lapseSilent() {
        Position unissued = unissued();
        List<Position> open =
                tablet.read(rows -> Reservations.between(rows, tablet.id(), floor, unissued, Integer.MAX_VALUE));
        floor = open.isEmpty() ? unissued : open.getFirst();
        List<Position> silent = silences.look(open);
        return silent.isEmpty() ? Futures.done() : tablet.change(change -> end(change, silent));
    }

    CompletableFuture<?> lapseEarlierGenerations() {
        return tablet.change(change ->
                end(change, Reservations.between(change, tablet.id(), Position.FIRST, step(0), Integer.MAX_VALUE)));
    }

    /** One that gives up may still take effect. The next then writes the same rows, none of which has been issued. */
    private CompletableFuture<Void> refill(int after, int last) {
        return tablet.changeOrGiveUp(change -> {
                    IntStream.rangeClosed(after + 1, last).forEach(step -> Reservations.open(change, step(step)));
                    return last;
                })
                .thenAccept(_ -> pooled = last);
    }

    private static int end(Transaction change, List<Position> positions) {
        positions.forEach(position -> Reservations.end(change, position));
        return positions.size();
    }

    private synchronized Position unissued() {
        return step(issued + 1);
    }

    private Position step(int step) {
        return new Position(tablet.generation(), step);
    }
}
