package io.octavo.cluster.routing;

import io.octavo.cluster.healing.BlobOwner;
import io.octavo.cluster.healing.Owners;
import io.octavo.cluster.request.OwnerRequests;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.request.TabletLink;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.vdisk.GroupId;
import java.util.concurrent.CompletableFuture;

/** The judge of a tablet's blobs, wherever it runs. */
public record LinkedOwner(TabletLink link, TabletId tablet, int generation) implements BlobOwner {
    public static Owners allBehind(TabletLink link) {
        return tablet -> link.send(new OwnerRequests.Generation(tablet))
                .thenApply(generation -> new LinkedOwner(link, tablet, generation));
    }

    @Override
    public CompletableFuture<Position> barrier(Channel channel) {
        return link.send(new OwnerRequests.Barrier(tablet, channel));
    }

    @Override
    public CompletableFuture<Live> live(BlobId from, BlobId to) {
        return link.send(new OwnerRequests.Live(tablet, from, to));
    }

    @Override
    public CompletableFuture<Void> reportLoss(BlobId blob) {
        return tell(new OwnerRequests.Report(tablet, blob, true));
    }

    @Override
    public CompletableFuture<Void> reportWhole(BlobId blob) {
        return tell(new OwnerRequests.Report(tablet, blob, false));
    }

    @Override
    public CompletableFuture<Boolean> hasJournalIn(GroupId group) {
        return link.send(new OwnerRequests.HasJournal(tablet, group));
    }

    @Override
    public CompletableFuture<Void> moveJournalFrom(GroupId group) {
        return tell(new OwnerRequests.MoveJournal(tablet, group));
    }

    private CompletableFuture<Void> tell(Request<Request.Done> request) {
        return link.send(request).thenAccept(_ -> {});
    }
}
