package io.octavo.cluster.council;

import io.octavo.cluster.council.CouncilCalls.Contact;
import io.octavo.cluster.council.CouncilCalls.Letter;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.wire.Call;
import io.octavo.cluster.wire.Network;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/** Sends and receives the council's {@link CouncilCalls}, until it is closed. */
final class Post {
    private final Network network;
    private final UUID store;
    private final NodeId self;
    private volatile boolean closed;

    Post(Network network, UUID store, NodeId self) {
        this.network = network;
        this.store = store;
        this.self = self;
    }

    static StorageException unavailable(String message) {
        return new StorageException(Fault.UNAVAILABLE, message);
    }

    /** The first answers, once there are enough. Fails as soon as there cannot be. */
    static <R> CompletableFuture<List<R>> first(int needed, List<CompletableFuture<R>> calls, String otherwise) {
        CompletableFuture<List<R>> enough = new CompletableFuture<>();
        Queue<R> answers = new ConcurrentLinkedQueue<>();
        AtomicInteger dispensable = new AtomicInteger(calls.size() - needed);
        if (calls.size() < needed) {
            enough.completeExceptionally(unavailable(otherwise));
        }
        for (CompletableFuture<R> call : calls) {
            Futures.onOutcome(
                    call,
                    answer -> {
                        answers.add(answer);
                        if (answers.size() >= needed) {
                            enough.complete(List.copyOf(answers));
                        }
                    },
                    failure -> {
                        if (dispensable.decrementAndGet() < 0) {
                            enough.completeExceptionally(unavailable(otherwise + ": " + failure.getMessage()));
                        }
                    });
        }
        return enough;
    }

    Contact self() {
        return new Contact(self, network.address());
    }

    <Q, R> CompletableFuture<R> call(Contact to, Call<Letter<Q>, R> call, Q question, Duration deadline) {
        String address = to.node().equals(self) ? network.address() : to.address();
        return closed
                ? CompletableFuture.failedFuture(stopped())
                : network.call(address, call, new Letter<>(store, to.node(), question), deadline);
    }

    <Q, R> void serve(Call<Letter<Q>, R> call, Function<Q, CompletableFuture<R>> handler) {
        network.serve(
                call,
                letter -> Futures.attempt(() -> {
                    if (closed) {
                        throw stopped();
                    }
                    if (!letter.addressee().equals(self) || !letter.store().equals(store)) {
                        throw unavailable("%s is node %s of store %s, and not node %s of %s"
                                .formatted(network.address(), self, store, letter.addressee(), letter.store()));
                    }
                    return handler.apply(letter.question());
                }));
    }

    boolean isClosed() {
        return closed;
    }

    void close() {
        closed = true;
    }

    private StorageException stopped() {
        return unavailable("Node " + self + " has stopped");
    }
}
