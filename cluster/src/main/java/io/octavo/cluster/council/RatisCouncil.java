package io.octavo.cluster.council;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.council.Calls.Contact;
import io.octavo.cluster.council.Calls.Notice;
import io.octavo.cluster.council.Calls.Report;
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
    private final Seat seat;
    private final LeaderLink link;
    private final Proposer proposer;
    private final Publisher publisher;
    private final Usher usher;
    private final Chore seating;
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
        seat = new Seat(services, new Replica.Setting(transport, pace, scheduler, this::onLeading), labels, known);
        link = new LeaderLink(services, pace, post, known, seat);
        proposer = new Proposer(services, pace, post, known, link);
        publisher = new Publisher(scheduler, pace, post, seat, labels, known);
        usher = new Usher(services, pace, seat, known, proposer);
        reseeding = new Chore(scheduler, new Reseeder(services, pace, post, labels, link)::consider);
        seating = new Chore(scheduler, this::tendSeat);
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
        return known.history().reign();
    }

    @Override
    public boolean leads() {
        return seat.leading().isPresent();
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
                            seat.close();
                        },
                        services.scheduler())
                .thenCompose(_ -> labels.idle());
    }

    /** The term of Ratis, which rises with each election; 0 if this node runs no delegate. */
    long term() {
        return seat.replica().map(Replica::term).orElse(0L);
    }

    /** The delegates that Ratis has, as far as this node knows. */
    Set<Delegate> delegates() {
        return seat.replica().map(Replica::delegates).orElse(Set.of());
    }

    private void serve() {
        Chair chair = new Chair(services.scheduler(), pace, seat, publisher, usher);
        post.serve(Calls.FIND_LEADER, _ -> completedFuture(link.referral()));
        post.serve(Calls.CONFIRM, chair::confirm);
        post.serve(Calls.PROPOSE, chair::propose);
        post.serve(Calls.KEEP, labels::keep);
        post.serve(Calls.ANNOUNCE, this::hear);
        post.serve(
                Calls.CATCH_UP,
                epoch -> completedFuture(known.inEffect()
                        .orElseThrow(
                                () -> Post.unavailable("Node " + services.self() + " has not confirmed its map yet"))
                        .since(epoch)));
        post.serve(Calls.SURVEY, _ -> completedFuture(report()));
        post.serve(Calls.READ_LABELS, _ -> completedFuture(labels.copy()));
        post.serve(Calls.PROMISE, this::promise);
        post.serve(
                Calls.FOUND,
                first -> CompletableFuture.runAsync(() -> seat.found(first), services.scheduler())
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
        seating.poke();
        reseeding.poke();
        usher.poke();
    }

    private void onEffect() {
        if (!post.isClosed()) {
            labels.trail(known.history());
            seating.poke();
        }
    }

    private void onLeading() {
        services.scheduler().execute(() -> {
            link.follow(post.self());
            hail();
        });
    }

    /** The leader hears of a new delegate at once, and a seat that is found empty may call for a new reign. */
    private void tendSeat() {
        Optional<Replica> before = seat.replica();
        boolean wasBusy = seat.isBusy();
        seat.tend(link.isLed(), link.isNeeded());
        if (seat.replica().isPresent() && !seat.replica().equals(before)) {
            hail();
        }
        if (wasBusy && !seat.isBusy()) {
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
        return post.call(source, Calls.CATCH_UP, current().epoch(), pace.elections(1))
                .thenCompose(known::learn);
    }

    /** Read in the order in which a seat is taken, so that it never seems to be neither busy nor taken meanwhile. */
    private Report report() {
        Calls.Mark mark = labels.mark();
        boolean busy = seat.isBusy();
        return new Report(services.self(), mark, link.isLed(), seat.isTaken(), busy);
    }

    private CompletableFuture<MapCopy> promise(long reign) {
        if (reign > labels.mark().promised()) {
            seat.awaitFounding();
        }
        CompletableFuture<MapCopy> promised = labels.promise(reign);
        seating.poke();
        return promised;
    }

    /** Ratis may have to reach a node before any map that names it has taken effect here. */
    private Optional<String> addressOf(NodeId node) {
        return Stream.concat(
                        Stream.of(current(), labels.copy().map()),
                        seat.replica().map(replica -> replica.minutes().map()).stream())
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
