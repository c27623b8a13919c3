package io.octavo.cluster.request;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.healing.BlobOwner;
import io.octavo.cluster.range.Addressed;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.vdisk.GroupId;
import java.util.concurrent.CompletableFuture;

/** What healing asks of the tablet that owns a blob. Each is a method of {@link BlobOwner}. */
public final class OwnerRequests {
    private OwnerRequests() {}

    /** Asks which generation runs. */
    public record Generation(TabletId tablet) implements Request<Integer>, Addressed.ToTablet {
        @Override
        public CompletableFuture<Integer> run(ContentTablet contents) {
            return completedFuture(contents.read(_ -> contents.owner().generation()));
        }
    }

    /** See {@link BlobOwner#barrier}. */
    public record Barrier(TabletId tablet, Channel channel) implements Request<Position>, Addressed.ToTablet {
        @Override
        public CompletableFuture<Position> run(ContentTablet contents) {
            return contents.owner().barrier(channel);
        }
    }

    /** See {@link BlobOwner#live}. */
    public record Live(TabletId tablet, BlobId from, BlobId to) implements Request<BlobOwner.Live>, Addressed.ToTablet {
        @Override
        public CompletableFuture<BlobOwner.Live> run(ContentTablet contents) {
            return contents.owner().live(from, to);
        }
    }

    /** See {@link BlobOwner#reportLoss} and {@link BlobOwner#reportWhole}. */
    public record Report(TabletId tablet, BlobId blob, boolean lost)
            implements Request<Request.Done>, Addressed.ToTablet {
        @Override
        public CompletableFuture<Done> run(ContentTablet contents) {
            BlobOwner owner = contents.owner();
            return (lost ? owner.reportLoss(blob) : owner.reportWhole(blob)).thenApply(_ -> Done.DONE);
        }
    }

    /** See {@link BlobOwner#hasJournalIn}. */
    public record HasJournal(TabletId tablet, GroupId group) implements Request<Boolean>, Addressed.ToTablet {
        @Override
        public CompletableFuture<Boolean> run(ContentTablet contents) {
            return contents.owner().hasJournalIn(group);
        }
    }

    /** See {@link BlobOwner#moveJournalFrom}. */
    public record MoveJournal(TabletId tablet, GroupId group) implements Request<Request.Done>, Addressed.ToTablet {
        @Override
        public CompletableFuture<Done> run(ContentTablet contents) {
            return contents.owner().moveJournalFrom(group).thenApply(_ -> Done.DONE);
        }
    }
}
