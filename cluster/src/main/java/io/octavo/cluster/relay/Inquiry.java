package io.octavo.cluster.relay;

import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.range.Target;
import io.octavo.cluster.request.Request;
import io.octavo.storage.bytes.Bytes;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Asks what became of an attempt, and voids it if it has not been made. It follows the attempt's target through splits,
 * since a child starts with its parent's receipts.
 */
record Inquiry(RequestId id, Target target) implements Request<Optional<Bytes>> {
    @Override
    public CompletableFuture<Optional<Bytes>> run(ContentTablet tablet) {
        return tablet.changeForClient(contents -> {
            target.requireIn(contents.rows());
            return Receipts.settle(contents.rows(), id);
        });
    }
}
