package io.octavo.cluster.council;

import io.octavo.cluster.council.CouncilCalls.Contact;
import io.octavo.cluster.council.CouncilCalls.Mark;
import io.octavo.cluster.council.CouncilCalls.Notice;
import io.octavo.cluster.council.raft.Pace;
import io.octavo.cluster.council.raft.Proposal;
import io.octavo.cluster.council.raft.Replica;
import io.octavo.cluster.disks.MapCopy;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.MapDelta;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The leader's rounds. In each, a majority of the committed map's voters say that their labels hold exactly that map,
 * and that they have promised no later reign. That puts the map into effect, and shows that no later one had taken effect
 * when the round began, whoever Ratis thinks is leading.
 *
 * <p>The reads of Ratis 3.2 cannot stand in for this. They skip the heartbeats while the commit index is one that has
 * been acknowledged before, so a leader that has been cut off goes on answering; and they know nothing of reigns.
 */
final class Publisher {
    private static final Logger LOG = LoggerFactory.getLogger(Publisher.class);

    /** A map may have outgrown what one entry of the log can hold. */
    private static final int SEED_ENTRIES_MAX = 1024;

    private record Tenure(long reign, long term) {}

    private final Pace pace;
    private final Post post;
    private final Office office;
    private final LabelKeeper labels;
    private final KnownMap known;
    private final Chore chore;
    private @Nullable CompletableFuture<RecentMaps> next;
    private Tenure announced = new Tenure(0, 0);

    Publisher(Scheduler scheduler, Pace pace, Post post, Office office, LabelKeeper labels, KnownMap known) {
        this.pace = pace;
        this.post = post;
        this.office = office;
        this.labels = labels;
        this.known = known;
        chore = new Chore(scheduler, this::runNext);
    }

    /** Completes after a round that begins after this call, and which all who call meanwhile share. */
    synchronized CompletableFuture<RecentMaps> publish() {
        CompletableFuture<RecentMaps> round = next;
        if (round == null) {
            round = new CompletableFuture<>();
            next = round;
            chore.poke();
        }
        return round;
    }

    private void runNext() {
        CompletableFuture<RecentMaps> round;
        synchronized (this) {
            round = next;
            next = null;
        }
        if (round != null) {
            try {
                round.complete(round(office.requireLeading()));
            } catch (RuntimeException failure) {
                round.completeExceptionally(failure);
            }
        }
    }

    private RecentMaps round(Replica replica) {
        if (replica.minutes().isBlank()) {
            seed(replica);
        }
        ClusterMap map = replica.minutes().map();
        RecentMaps before = known.recent();
        News news = new News(
                replica.delegate().reign(), before.deltaTo(map, before.latest().epoch()));
        List<CompletableFuture<Mark>> kept = Voters.of(map).stream()
                .map(voter -> keep(Contact.of(voter), news, before, map))
                .toList();
        Futures.await(Post.first(Voters.majorityOf(map), kept, "Too few voters hold the map"));
        Futures.await(known.learn(news));
        Tenure tenure = new Tenure(news.reign(), replica.term());
        boolean isNew = !tenure.equals(announced);
        if (isNew) {
            LOG.info("This node leads the cluster, in term {} of reign {}", tenure.term, tenure.reign);
            announced = tenure;
        }
        if (isNew || news.epoch() > news.delta().from()) {
            announce(map, news);
        }
        return known.inEffect().orElseThrow();
    }

    /** Only a founder can lead a group whose minutes are blank, and its labels hold the first map of the reign. */
    private void seed(Replica replica) {
        MapCopy first = labels.copy();
        if (first.term() != replica.delegate().reign()) {
            throw Post.unavailable("Reign " + replica.delegate().reign() + " has ended");
        }
        for (MapDelta piece : MapDelta.wholeInPieces(first.map(), SEED_ENTRIES_MAX)) {
            Futures.await(replica.submit(new Proposal(0, piece)));
        }
    }

    /** Most voters have what this node has. One that is further behind says so, and gets more. */
    private CompletableFuture<Mark> keep(Contact voter, News news, RecentMaps before, ClusterMap map) {
        Mark wanted = new Mark(news.reign(), news.reign(), news.epoch());
        return post.call(voter, CouncilCalls.KEEP, news, pace.elections(2))
                .thenCompose(mark -> mark.promised() <= news.reign() && wanted.isAfter(mark.reign(), mark.epoch())
                        ? post.call(
                                voter,
                                CouncilCalls.KEEP,
                                new News(news.reign(), before.deltaTo(map, mark.epoch())),
                                pace.elections(2))
                        : CompletableFuture.completedFuture(mark))
                .thenApply(mark -> {
                    if (!mark.equals(wanted)) {
                        throw Post.unavailable("node %s has epoch %d, and has promised reign %d"
                                .formatted(voter.node(), mark.epoch(), mark.promised()));
                    }
                    return mark;
                });
    }

    /** A node that misses this learns of the map when it next confirms. */
    private void announce(ClusterMap map, News news) {
        Notice notice = new Notice(post.self(), news);
        for (NodeEntry node : map.presentNodes()) {
            var _ = post.call(Contact.of(node), CouncilCalls.ANNOUNCE, notice, pace.elections(1));
        }
    }
}
