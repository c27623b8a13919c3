package io.octavo.cluster.relay;

import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.protocol.Kinds;
import io.octavo.cluster.range.Target;
import io.octavo.cluster.request.Request;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** A change that leaves a receipt, in the same journal entry. */
record Attempt<R>(RequestId id, Request.Change<R> change) implements Request<R> {
    @Override
    public Target target() {
        return change.target();
    }

    @Override
    public CompletableFuture<R> run(ContentTablet tablet) {
        return change.run(tablet, contents -> {
            Receipts.admit(contents.rows(), id);
            R answer = change.applyIfRouted(contents);
            Receipts.issue(
                    contents.rows(), id, Optional.of(Kinds.answerOf(change).encode(answer)));
            return answer;
        });
    }
}
