package io.octavo.cluster.council;

import io.octavo.cluster.council.CouncilCalls.Confirmation;
import io.octavo.cluster.council.CouncilCalls.Hail;
import io.octavo.cluster.council.CouncilCalls.Verdict;
import io.octavo.cluster.council.raft.Minutes;
import io.octavo.cluster.council.raft.Pace;
import io.octavo.cluster.council.raft.Proposal;
import io.octavo.cluster.council.raft.Replica;
import io.octavo.storage.async.BoundedExecutor;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;

/** Answers what nodes ask of the leader. */
final class Chair {
    private static final int WAITING_MAX = 1024;

    private final Scheduler scheduler;
    private final Pace pace;
    private final Office office;
    private final Publisher publisher;
    private final Usher usher;

    /** One proposal is in the log at a time, so that those that have lost their race cost no entry. */
    private final Executor inTurn;

    private final Semaphore room = new Semaphore(WAITING_MAX);
    private volatile long crowdedUntilNanos;

    Chair(Scheduler scheduler, Pace pace, Office office, Publisher publisher, Usher usher) {
        this.scheduler = scheduler;
        this.pace = pace;
        this.office = office;
        this.publisher = publisher;
        this.usher = usher;
        inTurn = new BoundedExecutor(scheduler, 1);
        crowdedUntilNanos = scheduler.nanoTime();
    }

    CompletableFuture<Confirmation> confirm(Hail hail) {
        Replica replica = office.requireLeading();
        usher.note(replica, hail);
        return publisher.publish().thenApply(recent -> {
            boolean needed = replica.delegates().stream()
                    .anyMatch(delegate -> delegate.node().equals(hail.node()));
            return new Confirmation(recent.since(hail.epoch()), needed);
        });
    }

    CompletableFuture<Verdict> propose(Proposal proposal) {
        Replica replica = office.requireLeading();
        if (!room.tryAcquire()) {
            throw new StorageException(Fault.OVERLOADED, "Too many changes of the cluster map are waiting");
        }
        return CompletableFuture.supplyAsync(() -> decide(replica, proposal), inTurn)
                .whenComplete((_, _) -> room.release())
                .thenCompose(author -> publisher
                        .publish()
                        .thenApply(recent -> new Verdict(
                                author.isPresent() ? author.getAsLong() : null,
                                crowdedUntilNanos - scheduler.nanoTime() > 0,
                                newsOf(replica, recent, proposal.delta().from()))));
    }

    private OptionalLong decide(Replica replica, Proposal proposal) {
        long base = proposal.delta().from();
        if (replica.minutes().map().epoch() == base) {
            Futures.await(replica.submit(proposal));
        }
        Minutes minutes = replica.minutes();
        if (minutes.map().epoch() <= base) {
            throw Post.unavailable("The leader lacks the map of epoch " + base);
        }
        OptionalLong author = minutes.winnerOn(base);
        if (!author.equals(OptionalLong.of(proposal.id()))) {
            crowdedUntilNanos = scheduler.nanoTime() + pace.elections(0.5).toNanos();
        }
        return author;
    }

    /** What was committed counts for nothing if its reign has ended before it took effect. */
    private static News newsOf(Replica replica, RecentMaps recent, long base) {
        if (recent.reign() != replica.delegate().reign()) {
            throw Post.unavailable("Reign " + replica.delegate().reign() + " has ended");
        }
        return recent.since(base);
    }
}
