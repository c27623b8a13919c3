package io.octavo.cluster.council;

import io.octavo.cluster.council.CouncilCalls.Contact;
import io.octavo.cluster.council.CouncilCalls.Hail;
import io.octavo.cluster.council.raft.Pace;
import io.octavo.cluster.council.raft.Replica;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.wire.Format.Nothing;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;

/** Finds the leader and asks it, through an election if need be. */
final class LeaderLink {
    /** In election timeouts: how long callers wait for a leader. Once it has been missing for longer, they try once. */
    static final int PATIENCE = 5;

    /** The voters of an old map may all have gone, so a search also asks a few other nodes. */
    private static final int BYSTANDERS = 2;

    /** In election timeouts: a read takes up to three round trips, its own and two of the leader's rounds. */
    private static final double CONFIRM_DEADLINE = 3;

    /** The same for one round trip, which Ratis itself allows up to a whole timeout for. */
    private static final double SEARCH_DEADLINE = 1.5;

    /** An exchange that is under way. */
    private record Attempt(NodeId leader, CompletableFuture<?> outcome) {}

    private final CouncilServices services;
    private final Pace pace;
    private final Post post;
    private final KnownMap known;
    private final Office office;
    private final AtomicInteger confirming = new AtomicInteger();
    private CompletableFuture<Contact> leader = CompletableFuture.failedFuture(Post.unavailable("No leader is known"));
    private final Set<Attempt> attempts = ConcurrentHashMap.newKeySet();
    private OptionalLong failingSinceNanos = OptionalLong.empty();
    private volatile long confirmedAtNanos;
    private volatile boolean needed = true;

    LeaderLink(CouncilServices services, Pace pace, Post post, KnownMap known, Office office) {
        this.services = services;
        this.pace = pace;
        this.post = post;
        this.known = known;
        this.office = office;
        confirmedAtNanos =
                services.scheduler().nanoTime() - pace.elections(PATIENCE).toNanos();
    }

    /** Whether a leader has lately confirmed this node's map. */
    boolean isLed() {
        return confirmedWithin(2);
    }

    /** False once a leader has said that Ratis does not count on this node. */
    boolean isNeeded() {
        return needed;
    }

    /** Whether the leader should hear from this node, though nobody here asks for the map. */
    boolean isHailDue() {
        return confirming.get() == 0 && !confirmedWithin(0.75);
    }

    /** Whom to name to a node that is searching. */
    synchronized Contact referral() {
        if (office.leading().isPresent()) {
            return post.self();
        }
        if (isLed() && leader.state() == Future.State.SUCCESS) {
            return leader.resultNow();
        }
        throw Post.unavailable("Node " + services.self() + " knows no leader");
    }

    /** Nobody goes on waiting for the former leader, which may be frozen. So deadlines can allow for a slow one. */
    void follow(Contact announced) {
        CompletableFuture<Contact> searching;
        synchronized (this) {
            searching = leader;
            leader = CompletableFuture.completedFuture(announced);
        }
        searching.complete(announced);
        for (Attempt attempt : attempts) {
            if (!attempt.leader.equals(announced.node())) {
                attempt.outcome.completeExceptionally(Post.unavailable("Node " + attempt.leader + " no longer leads"));
            }
        }
    }

    CompletableFuture<ClusterMap> confirm() {
        confirming.incrementAndGet();
        return persist(contact -> post.call(contact, CouncilCalls.CONFIRM, hail(), pace.elections(CONFIRM_DEADLINE))
                        .thenCompose(answer -> known.learn(answer.news()).thenApply(map -> {
                            needed = answer.needed();
                            confirmedAtNanos = services.scheduler().nanoTime();
                            return map;
                        })))
                .whenComplete((_, _) -> confirming.decrementAndGet());
    }

    /** Repeats an exchange with whichever node leads, until it succeeds or it is time to give up. */
    <R> CompletableFuture<R> persist(Function<Contact, CompletableFuture<R>> exchange) {
        return persist(exchange, services.scheduler().nanoTime());
    }

    private <R> CompletableFuture<R> persist(Function<Contact, CompletableFuture<R>> exchange, long sinceNanos) {
        CompletableFuture<Contact> believed = believedLeader();
        return believed.thenCompose(contact -> attempt(contact, exchange)).exceptionallyCompose(failure -> {
            boolean replaced = doubt(believed);
            if (post.isClosed() || isOutOfPatience(sinceNanos, replaced)) {
                Throwable cause = Futures.cause(failure);
                throw new StorageException(
                        Fault.UNAVAILABLE,
                        "Cannot reach a majority of the nodes that keep the cluster map. " + cause.getMessage(),
                        cause);
            }
            return services.scheduler()
                    .sleep(pace.elections(replaced ? 0.01 : 0.2))
                    .thenCompose(_ -> persist(exchange, sinceNanos));
        });
    }

    private <R> CompletableFuture<R> attempt(Contact contact, Function<Contact, CompletableFuture<R>> exchange) {
        CompletableFuture<R> outcome = new CompletableFuture<>();
        Attempt attempt = new Attempt(contact.node(), outcome);
        attempts.add(attempt);
        Futures.onOutcome(
                Futures.attempt(() -> exchange.apply(contact)),
                answer -> {
                    synchronized (this) {
                        failingSinceNanos = OptionalLong.empty();
                    }
                    outcome.complete(answer);
                },
                outcome::completeExceptionally);
        return outcome.whenComplete((_, _) -> attempts.remove(attempt));
    }

    /** A leader that has just been heard of is worth a try, however long the one before has been missing. */
    private synchronized boolean isOutOfPatience(long callNanos, boolean replaced) {
        long now = services.scheduler().nanoTime();
        long failingSince = failingSinceNanos.orElse(now);
        failingSinceNanos = OptionalLong.of(failingSince);
        return Math.max(now - callNanos, replaced ? 0 : now - failingSince)
                >= pace.elections(PATIENCE).toNanos();
    }

    private synchronized CompletableFuture<Contact> believedLeader() {
        if (leader.isCompletedExceptionally()) {
            leader = search();
        }
        return leader;
    }

    /** Returns whether a leader has been heard of meanwhile. */
    @SuppressWarnings("ReferenceEquality")
    private synchronized boolean doubt(CompletableFuture<Contact> believed) {
        if (leader == believed) {
            leader = CompletableFuture.failedFuture(Post.unavailable("No leader is known"));
        }
        return leader.state() == Future.State.SUCCESS;
    }

    /** A node that is asked speaks for itself, because others go on naming it for a while after it has died. */
    private CompletableFuture<Contact> search() {
        ClusterMap map = known.current();
        List<NodeEntry> others = new ArrayList<>(
                map.presentNodes().stream().filter(node -> !node.voter()).toList());
        Collections.shuffle(others, services.random());
        List<Contact> asked = Stream.concat(
                        Voters.of(map).stream(), others.stream().limit(BYSTANDERS))
                .map(Contact::of)
                .toList();
        List<CompletableFuture<Contact>> answers = asked.stream()
                .map(node -> post.call(node, CouncilCalls.FIND_LEADER, Nothing.NOTHING, pace.elections(SEARCH_DEADLINE))
                        .thenApply(named -> {
                            if (!named.node().equals(node.node()) && asked.contains(named)) {
                                throw Post.unavailable("node " + named.node() + " does not say that it leads");
                            }
                            return named;
                        }))
                .toList();
        return Post.first(1, answers, "No leader is found").thenApply(List::getFirst);
    }

    private Hail hail() {
        return new Hail(
                services.self(),
                known.current().epoch(),
                office.replica().map(Replica::delegate).orElse(null));
    }

    private boolean confirmedWithin(double elections) {
        return services.scheduler().nanoTime() - confirmedAtNanos
                < pace.elections(elections).toNanos();
    }
}
