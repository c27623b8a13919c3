package io.octavo.cluster.content;

import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.ledger.Debts;
import io.octavo.cluster.ledger.Reservations;
import io.octavo.cluster.tablet.Tablet;
import io.octavo.cluster.tablet.Transaction;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The loans that one commit needs. They are taken before its change, under a reservation of the committing tablet, and the
 * change uses that up. So a loan cannot be returned between the two.
 */
final class Borrowing {
    private static final Logger LOG = LoggerFactory.getLogger(Borrowing.class);

    private final Reservation upload;
    private final List<BlobRef> blobs;
    private final Reservation reservation;
    private volatile @Nullable Throwable failure;
    private volatile boolean used;

    Borrowing(Reservation upload, List<BlobRef> blobs, Reservation reservation) {
        this.upload = upload;
        this.blobs = blobs;
        this.reservation = reservation;
    }

    /** A failure waits for {@link #use}: the change may turn out to need no loans, because it has been made before. */
    CompletableFuture<?> take(Lenders lenders) {
        return lenders.borrow(reservation, blobs).handle((_, refusal) -> failure = refusal);
    }

    void use(Transaction change) {
        Throwable refusal = failure;
        if (refusal != null) {
            Throwable cause = Futures.cause(refusal);
            throw new StorageException(
                    cause instanceof StorageException known ? known.fault() : Fault.UNAVAILABLE,
                    String.valueOf(cause.getMessage()),
                    cause);
        }
        if (!Reservations.end(change, reservation.position())) {
            throw new StorageException(Fault.UNAVAILABLE, "the commit's reservation has lapsed");
        }
        used = true;
    }

    /** Nothing waits for this: what it leaves undone lapses, or is found by an audit. */
    void finish(Tablet tablet, Lenders lenders, boolean succeeded) {
        logFailure(tablet.change(change -> {
            if (Reservations.end(change, reservation.position())) {
                blobs.forEach(blob -> Debts.add(change, blob.id()));
            }
            return reservation;
        }));
        if (succeeded && used && !upload.tablet().equals(tablet.id())) {
            logFailure(lenders.end(
                    upload,
                    blobs.stream().filter(blob -> upload.covers(blob.id())).toList()));
        }
    }

    private static void logFailure(CompletableFuture<?> work) {
        Futures.onOutcome(work, _ -> {}, failure -> LOG.debug("A reservation is left to lapse", failure));
    }
}
