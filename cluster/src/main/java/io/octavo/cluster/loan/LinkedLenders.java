package io.octavo.cluster.loan;

import io.octavo.cluster.content.Lenders;
import io.octavo.cluster.content.Reservation;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.request.ContentRequests;
import io.octavo.cluster.request.TabletLink;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.TabletId;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Gatherers;

/** The owners of blobs, behind a link. */
public record LinkedLenders(TabletLink tablets) implements Lenders {
    private static final int BLOBS_A_REQUEST = 4096;

    @Override
    public CompletableFuture<Void> borrow(Reservation under, List<BlobRef> blobs) {
        return Futures.all(blobs.stream()
                        .collect(Collectors.groupingBy(blob -> blob.id().tablet(), TreeMap::new, Collectors.toList()))
                        .entrySet()
                        .stream()
                        .map(owned -> borrowFrom(owned.getKey(), under, owned.getValue()))
                        .toList())
                .thenAccept(_ -> {});
    }

    @Override
    public CompletableFuture<?> end(Reservation reservation, List<BlobRef> written) {
        return tablets.send(new ContentRequests.Abandon(reservation, written));
    }

    private CompletableFuture<Void> borrowFrom(TabletId owner, Reservation under, List<BlobRef> blobs) {
        return Futures.inTurn(
                blobs.stream().gather(Gatherers.windowFixed(BLOBS_A_REQUEST)).toList(),
                page -> tablets.send(new LoanRequests.Lend(owner, under, page)));
    }
}
