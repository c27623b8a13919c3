package io.octavo.cluster.request;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.content.ContentRead;
import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.content.Reservation;
import io.octavo.cluster.content.Slice;
import io.octavo.cluster.content.Span;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.model.ObjectName;
import io.octavo.cluster.range.Addressed;
import io.octavo.cluster.tablet.Serial;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.TabletId;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The requests of uploads and downloads in progress. */
public final class ContentRequests {
    private ContentRequests() {}

    /** Opens a reservation. */
    public record Reserve(ObjectName name) implements Request<Reservation>, Addressed.ToKey {
        @Override
        public CompletableFuture<Reservation> run(ContentTablet tablet) {
            return completedFuture(new Reservation(tablet.owner().tablet(), tablet.reserve()));
        }
    }

    /** Ends a reservation, and gives up those of its blobs that no commit has taken. */
    public record Abandon(TabletId tablet, Position reservation, List<BlobRef> written)
            implements Request<Request.Done>, Addressed.ToTablet {
        /** It does not wait for room: a reservation that stays open holds the barrier. */
        @Override
        public CompletableFuture<Done> run(ContentTablet tablet) {
            return tablet.abandon(reservation, written).thenApply(_ -> Done.DONE);
        }
    }

    /** Finds the first slices of a range of an open sequence. */
    public record Resolve(ObjectName name, Serial hold, Span.Sequence sequence, long from, long to)
            implements Request.Query<List<Slice>>, Addressed.ToKey {
        @Override
        public List<Slice> answer(ContentRead read) {
            return read.resolve(hold, sequence, from, to);
        }
    }

    /** Ends a hold. */
    public record Release(TabletId tablet, Serial hold) implements Request<Request.Done>, Addressed.ToTablet {
        @Override
        public CompletableFuture<Done> run(ContentTablet tablet) {
            tablet.release(hold);
            return completedFuture(Done.DONE);
        }
    }
}
