package io.octavo.cluster.council;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.council.CouncilCalls.Contact;
import io.octavo.cluster.council.CouncilCalls.Notice;
import io.octavo.cluster.council.CouncilCalls.Report;
import io.octavo.cluster.council.raft.Delegate;
import io.octavo.cluster.council.raft.Pace;
import io.octavo.cluster.council.raft.Replica;
import io.octavo.cluster.council.raft.Transport;
import io.octavo.cluster.disks.MapCopy;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.Council;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.wire.Format.Nothing;
import io.octavo.storage.async.Scheduler;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * One node's part in keeping the map. Until the first {@link #confirm} or {@link #change} has completed,
 * {@link #current} is the map of the labels, which may be out of date or may never take effect. Votes are the council's
 * business: what an edit does to them is undone.
 */
public final class RatisCouncil implements Council {
    private final CouncilServices services;
    private final Pace pace;
    private final Post post;
    private final KnownMap known;
    private final LabelKeeper labels;
    private final Office office;
    private final LeaderLink link;
    private final Proposer proposer;
    private final Publisher publisher;
    private final Usher usher;
    private final Chore tending;
    private final Chore reseeding;

    private RatisCouncil(CouncilServices services, Pace pace) {
        this.services = services;
        this.pace = pace;
        Scheduler scheduler = services.scheduler();
        MapCopy found = services.labels().newest();
        if (found.map().node(services.self()).isEmpty()
                || Voters.of(found.map()).isEmpty()) {
            throw new IllegalArgumentException(
                    "the map of the labels must name node " + services.self() + ", and a voter");
        }
        post = new Post(services.network(), found.map().store(), services.self());
        known = new KnownMap(found, scheduler);
        labels = new LabelKeeper(services.labels(), found, scheduler);
        Transport transport = new Transport(services.network(), scheduler, pace, this::addressOf);
        office = new Office(services, new Replica.Setting(transport, pace, scheduler, this::onLeading), labels, known);
        link = new LeaderLink(services, pace, post, known, office);
        proposer = new Proposer(services, pace, post, known, link);
        publisher = new Publisher(scheduler, pace, post, office, labels, known);
        usher = new Usher(services, pace, office, known, proposer);
        reseeding = new Chore(scheduler, new Reseeder(services, pace, post, labels, link)::consider);
        tending = new Chore(scheduler, this::tendOffice);
    }

    /** Does not block. */
    public static RatisCouncil start(CouncilServices services) {
        return start(services, Pace.USUAL);
    }

    /** The same at another pace, which all nodes of a cluster must share. */
    public static RatisCouncil start(CouncilServices services, Pace pace) {
        RatisCouncil council = new RatisCouncil(services, pace);
        council.serve();
        council.listen(_ -> council.onEffect());
        council.tick();
        return council;
    }

    @Override
    public ClusterMap current() {
        return known.current();
    }

    @Override
    public long reign() {
        return known.recent().reign();
    }

    @Override
    public boolean leads() {
        return office.leading().isPresent();
    }

    @Override
    public void listen(Consumer<ClusterMap> onEffect) {
        known.listen(onEffect);
    }

    @Override
    public CompletableFuture<ClusterMap> confirm() {
        return link.confirm();
    }

    @Override
    public CompletableFuture<ClusterMap> change(UnaryOperator<ClusterMap> edit) {
        return proposer.change(map -> withVotesOf(map, edit.apply(map)));
    }

    @Override
    public CompletableFuture<ClusterMap> settle() {
        return proposer.settle();
    }

    @Override
    public void shun(Set<NodeId> slow) {
        usher.shun(slow);
    }

    /** A leader hands over first, if the network still runs. The scheduler must run until this has completed. */
    @Override
    public CompletableFuture<Void> stop() {
        return usher.abdicate()
                .thenRunAsync(
                        () -> {
                            post.close();
                            office.close();
                        },
                        services.scheduler())
                .thenCompose(_ -> labels.idle());
    }

    /** The term of Ratis, which rises with each election; 0 if this node runs no delegate. */
    long term() {
        return office.replica().map(Replica::term).orElse(0L);
    }

    /** The delegates that Ratis has, as far as this node knows. */
    Set<Delegate> delegates() {
        return office.replica().map(Replica::delegates).orElse(Set.of());
    }

    private void serve() {
        Chair chair = new Chair(services.scheduler(), pace, office, publisher, usher);
        post.serve(CouncilCalls.FIND_LEADER, _ -> completedFuture(link.referral()));
        post.serve(CouncilCalls.CONFIRM, chair::confirm);
        post.serve(CouncilCalls.PROPOSE, chair::propose);
        post.serve(CouncilCalls.KEEP, labels::keep);
        post.serve(CouncilCalls.ANNOUNCE, this::hear);
        post.serve(
                CouncilCalls.CATCH_UP,
                epoch -> completedFuture(known.inEffect()
                        .orElseThrow(
                                () -> Post.unavailable("Node " + services.self() + " has not confirmed its map yet"))
                        .since(epoch)));
        post.serve(CouncilCalls.SURVEY, _ -> completedFuture(report()));
        post.serve(CouncilCalls.READ_LABELS, _ -> completedFuture(labels.copy()));
        post.serve(CouncilCalls.PROMISE, this::promise);
        post.serve(
                CouncilCalls.FOUND,
                first -> CompletableFuture.runAsync(() -> office.found(first), services.scheduler())
                        .thenApply(_ -> Nothing.NOTHING));
    }

    private void tick() {
        if (post.isClosed()) {
            return;
        }
        services.scheduler().schedule(pace.elections(0.25), this::tick);
        if (link.isHailDue()) {
            hail();
        }
        known.inEffect().ifPresent(labels::trail);
        tending.poke();
        reseeding.poke();
        usher.poke();
    }

    private void onEffect() {
        if (!post.isClosed()) {
            labels.trail(known.recent());
            tending.poke();
        }
    }

    private void onLeading() {
        services.scheduler().execute(() -> {
            link.follow(post.self());
            hail();
        });
    }

    /** The leader hears of a new delegate at once, and an office that is found empty may call for a new reign. */
    private void tendOffice() {
        Optional<Replica> before = office.replica();
        boolean wasBusy = office.isBusy();
        office.tend(link.isLed(), link.isNeeded());
        if (office.replica().isPresent() && !office.replica().equals(before)) {
            hail();
        }
        if (wasBusy && !office.isBusy()) {
            reseeding.poke();
        }
    }

    private void hail() {
        var _ = link.confirm();
    }

    private CompletableFuture<Nothing> hear(Notice notice) {
        link.follow(notice.leader());
        return known.learn(notice.news())
                .exceptionallyCompose(_ -> fetch(notice.leader()))
                .thenApply(_ -> Nothing.NOTHING);
    }

    private CompletableFuture<ClusterMap> fetch(Contact source) {
        return post.call(source, CouncilCalls.CATCH_UP, current().epoch(), pace.elections(1))
                .thenCompose(known::learn);
    }

    /** Read in the order in which an office is taken, so that it never seems to be neither busy nor taken meanwhile. */
    private Report report() {
        CouncilCalls.Mark mark = labels.mark();
        boolean busy = office.isBusy();
        return new Report(services.self(), mark, link.isLed(), office.isTaken(), busy);
    }

    private CompletableFuture<MapCopy> promise(long reign) {
        if (reign > labels.mark().promised()) {
            office.awaitFounding();
        }
        CompletableFuture<MapCopy> promised = labels.promise(reign);
        tending.poke();
        return promised;
    }

    /** Ratis may have to reach a node before any map that names it has taken effect here. */
    private Optional<String> addressOf(NodeId node) {
        return Stream.concat(
                        Stream.of(current(), labels.copy().map()),
                        office.replica().map(replica -> replica.minutes().map()).stream())
                .sorted(Comparator.comparingLong(ClusterMap::epoch).reversed())
                .flatMap(map -> map.node(node).stream())
                .map(NodeEntry::address)
                .findFirst();
    }

    private static ClusterMap withVotesOf(ClusterMap before, ClusterMap edited) {
        List<NodeId> voters = Voters.idsOf(before);
        ClusterMap map = edited;
        for (NodeEntry node : edited.nodes()) {
            if (node.voter() != voters.contains(node.id())) {
                map = map.withNode(node.id(), entry -> entry.withVote(!node.voter()));
            }
        }
        return map;
    }
}
