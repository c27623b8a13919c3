package io.octavo.cluster.relay;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.protocol.Kinds;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.request.TabletLink;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.TabletId;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;

/** Numbers the changes of one node. One that is interrupted is inquired after, and sent anew only if it is void. */
final class OnceOnlyLink implements TabletLink {
    private static final int ATTEMPTS_MAX = 4;

    private final TabletLink tablets;
    private final NodeId self;
    private final long start;
    private final NavigableSet<Long> open = new TreeSet<>();
    private long numbers;

    OnceOnlyLink(TabletLink tablets, NodeId self, long start) {
        this.tablets = tablets;
        this.self = self;
        this.start = start;
    }

    @Override
    public <R> CompletableFuture<R> send(Request<R> request) {
        return request instanceof Request.Change<R> change ? attempt(change, ATTEMPTS_MAX) : tablets.send(request);
    }

    @Override
    public List<TabletId> objectTablets() {
        return tablets.objectTablets();
    }

    private <R> CompletableFuture<R> attempt(Request.Change<R> change, int attemptsLeft) {
        RequestId id = open();
        return tablets.send(new Attempt<>(id, change))
                .exceptionallyCompose(failure -> Futures.cause(failure) instanceof InterruptedRequestException
                        ? tablets.send(new Inquiry(id, change.target()))
                                .thenCompose(answer -> answer.isPresent()
                                        ? completedFuture(Kinds.answerOf(change).decode(answer.get()))
                                        : attemptsLeft > 1 ? attempt(change, attemptsLeft - 1) : failedFuture(failure))
                        : failedFuture(failure))
                .whenComplete((_, _) -> close(id));
    }

    private synchronized RequestId open() {
        open.add(++numbers);
        return new RequestId(self, start, numbers, open.first());
    }

    private synchronized void close(RequestId id) {
        open.remove(id.number());
    }
}
