package io.octavo.cluster.content;

import io.octavo.cluster.group.BlobRef;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** For a tablet that has no other to borrow from. */
public final class NoLenders implements Lenders {
    @Override
    public CompletableFuture<Void> borrow(Reservation under, List<BlobRef> blobs) {
        throw new IllegalStateException("no tablet lends " + blobs);
    }

    @Override
    public CompletableFuture<?> end(Reservation reservation, List<BlobRef> written) {
        throw new IllegalStateException("no other tablet has " + reservation);
    }
}
