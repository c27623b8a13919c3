package io.octavo.cluster.request;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.content.ContentRead;
import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.content.Reservation;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.ledger.Losses;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.range.Addressed;
import io.octavo.cluster.range.KeyRange;
import io.octavo.cluster.range.Points;
import io.octavo.cluster.span.Resolved;
import io.octavo.cluster.span.Span;
import io.octavo.cluster.tablet.Serial;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.TabletId;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The requests of uploads and downloads in progress. */
public final class ContentRequests {
    private ContentRequests() {}

    /** Opens a reservation. It stays with its tablet, wherever the key goes. */
    public record Reserve(ObjectName name) implements Request<Reservation>, Addressed.ToKey {
        @Override
        public CompletableFuture<Reservation> run(ContentTablet tablet) {
            tablet.read(read -> KeyRange.of(read.rows())).require(Points.of(name));
            return tablet.reserve();
        }
    }

    /** Ends a reservation, and gives up those of its blobs that no commit has taken. */
    public record Abandon(Reservation reservation, List<BlobRef> written)
            implements Request<Request.Done>, Addressed.ToTablet {
        @Override
        public TabletId tablet() {
            return reservation.tablet();
        }

        /** It does not wait for room: a reservation that stays open holds the barrier. */
        @Override
        public CompletableFuture<Done> run(ContentTablet tablet) {
            return tablet.abandon(reservation.position(), written).thenApply(_ -> Done.DONE);
        }
    }

    /** Finds the first slices of a range of an open sequence. */
    public record Resolve(ObjectName name, Serial hold, Span.Sequence sequence, long from, long to)
            implements Request.Query<Resolved>, Addressed.ToKey {
        @Override
        public Resolved answer(ContentRead read) {
            return read.resolve(hold, sequence, from, to);
        }
    }

    /** Ends a hold. */
    public record Release(Serial hold) implements Request<Request.Done>, Addressed.ToTablet {
        @Override
        public TabletId tablet() {
            return hold.tablet();
        }

        @Override
        public CompletableFuture<Done> run(ContentTablet tablet) {
            tablet.release(hold);
            return completedFuture(Done.DONE);
        }
    }

    /** Says that the gateway of some reservations and holds still needs them. */
    public record Renew(TabletId tablet, List<Position> reservations, List<Serial> holds)
            implements Request<Request.Done>, Addressed.ToTablet {
        @Override
        public CompletableFuture<Done> run(ContentTablet running) {
            running.renew(reservations, holds);
            return completedFuture(Done.DONE);
        }
    }

    /** Lists the first of a tablet's own blobs that are beyond repair, or those after one. Empty at the end. */
    public record ListLost(TabletId tablet, @Nullable BlobId after)
            implements Request.Query<List<BlobId>>, Addressed.ToTablet {
        private static final int BLOBS_A_PAGE = 4096;

        @Override
        public List<BlobId> answer(ContentRead read) {
            return Losses.list(read.rows(), tablet, after, BLOBS_A_PAGE);
        }
    }
}
