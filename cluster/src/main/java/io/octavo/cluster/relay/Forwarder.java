package io.octavo.cluster.relay;

import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.hosting.Hosting;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.cluster.peers.Peer;
import io.octavo.cluster.range.MisroutedException;
import io.octavo.cluster.request.Request;
import io.octavo.cluster.routing.Courier;
import io.octavo.cluster.wire.Call;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Takes a request to its tablet's owner, here or elsewhere, and answers the requests of other nodes. */
final class Forwarder implements Courier {
    static final Call<Question, Reply> ASK = new Call<>(64, "ask", Call.Lane.REQUESTS, Question.FORMAT, Reply.format());
    private static final Duration DEADLINE = Duration.ofSeconds(12);

    private final RelayServices services;
    private final Hosting hosting;

    Forwarder(RelayServices services, Hosting hosting) {
        this.services = services;
        this.hosting = hosting;
    }

    void serve() {
        services.network()
                .serve(
                        ASK,
                        question -> services.maps()
                                .reach(question.epoch())
                                .thenComposeAsync(
                                        _ -> answer(question.tablet(), question.request()), services.scheduler()));
    }

    @Override
    public <R> CompletableFuture<R> deliver(TabletEntry tablet, Request<R> request) {
        if (services.leases().isCutOff()) {
            return failedFuture(new StorageException(
                    Fault.UNAVAILABLE,
                    services.leases().dismissal().orElse("this node is cut off from the majority of its cluster")));
        }
        CompletableFuture<R> sent =
                tablet.owner().equals(services.self()) ? runHere(tablet.id(), request) : ask(tablet, request);
        // Whatever is not a change may be carried out twice, so the router can send it again.
        return request instanceof Attempt<?>
                ? sent
                : sent.exceptionallyCompose(failure -> failedFuture(
                        Futures.cause(failure) instanceof InterruptedRequestException interrupted
                                ? new MisroutedException(String.valueOf(interrupted.getMessage()))
                                : failure));
    }

    private <R> CompletableFuture<R> ask(TabletEntry tablet, Request<R> request) {
        Optional<Peer> owner = services.peers()
                .peer(tablet.owner())
                .filter(peer -> peer.pulse().isPresent());
        if (owner.isEmpty()) {
            return failedFuture(new MisroutedException(
                    "tablet %s is on node %s, which is down".formatted(tablet.id(), tablet.owner())));
        }
        return owner.get()
                .call(ASK, new Question(tablet.id(), services.maps().epoch(), request), DEADLINE)
                .exceptionallyCompose(failure -> failedFuture(interrupted(failure)))
                .thenApply(reply -> Question.answerOf(request).decode(reply.open()));
    }

    private <R> CompletableFuture<Reply> answer(TabletId tablet, Request<R> request) {
        return runHere(tablet, request)
                .<Reply>thenApply(
                        answer -> new Reply.Answered(Question.answerOf(request).encode(answer)))
                .exceptionally(failure -> Reply.of(Futures.cause(failure)));
    }

    /** A failure is the request's own if the tablet still serves after it. */
    private <R> CompletableFuture<R> runHere(TabletId id, Request<R> request) {
        return hosting.deliver(
                id,
                request.target(),
                tablet -> Futures.attempt(() -> request.run(tablet))
                        .exceptionallyCompose(
                                failure -> failedFuture(tablet.tablet().isServing() ? failure : interrupted(failure))));
    }

    private static Throwable interrupted(Throwable failure) {
        Throwable cause = Futures.cause(failure);
        return Fault.UNAVAILABLE.isOf(cause) && !(cause instanceof MisroutedException)
                ? new InterruptedRequestException(String.valueOf(cause.getMessage()))
                : cause;
    }
}
