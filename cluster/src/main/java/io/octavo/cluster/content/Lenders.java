package io.octavo.cluster.content;

import io.octavo.cluster.group.BlobRef;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The other tablets, as the owners of blobs. Every future completes in a bounded time. */
public interface Lenders {
    /** Takes loans under an open reservation of the borrower. It fails if a blob is dead. */
    CompletableFuture<Void> borrow(Reservation under, List<BlobRef> blobs);

    /** Ends the reservation of an upload that has been committed in another tablet than its own. */
    CompletableFuture<?> end(Reservation reservation, List<BlobRef> written);
}
