package io.octavo.cluster.tenancy;

import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.Council;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.cluster.peers.MapWatch;
import io.octavo.cluster.peers.Peer;
import io.octavo.cluster.peers.Peers;
import io.octavo.cluster.tablet.Lease;
import io.octavo.cluster.tablet.TabletAuthority;
import io.octavo.cluster.tablet.Tenure;
import io.octavo.cluster.wire.Call;
import io.octavo.cluster.wire.Format;
import io.octavo.cluster.wire.Network;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * This node's right to serve the tablets that the map gives it.
 *
 * <p>The lease is renewed by a linearizable read of the map, and counts from before that read. So a node that does not
 * know of a later generation loses its lease within one term of the moment at which that was granted, and a new owner
 * need only wait that long. Nobody but the holder keeps track of a lease. On a lone node, the locks on the disks stand
 * in for it.
 */
public final class Leases implements TabletAuthority {
    private static final Logger LOG = LoggerFactory.getLogger(Leases.class);

    /** The question is an epoch. The answer is the node's id, given once that node knows the map of that epoch. */
    static final Call<Long, NodeId> YIELD =
            new Call<>(36, "yield", Call.Lane.CONTROL, Format.NUMBER, new Format<>(NodeId::encode, NodeId::decode));

    static final Duration TERM = Duration.ofSeconds(3);

    /** Allows for clocks whose rates differ by a tenth. */
    private static final Duration TERM_ELSEWHERE = TERM.plus(TERM.dividedBy(10));

    private static final Duration RENEWAL = Duration.ofMillis(500);
    /** Enough to keep to the pace for as long as an answer could still count. */
    private static final long RENEWALS_IN_FLIGHT_MAX = TERM.dividedBy(RENEWAL);

    private final NodeId self;
    private final Council council;
    private final Peers peers;
    private final Scheduler scheduler;
    private final boolean expires;
    private final int starts;
    private final AtomicLong untilNanos;
    private final AtomicInteger renewals = new AtomicInteger();

    /** A process that had this node's id before may have had other disks, and so is not known to be dead. */
    private final CompletableFuture<Void> predecessorGone;

    private volatile boolean wasHeld = true;
    private volatile boolean stopped;

    public Leases(NodeId self, Council council, Peers peers, Scheduler scheduler) {
        this.self = self;
        this.council = council;
        this.peers = peers;
        this.scheduler = scheduler;
        ClusterMap map = council.current();
        expires = map.isCluster();
        starts = map.node(self).orElseThrow().starts();
        untilNanos = new AtomicLong(scheduler.nanoTime());
        predecessorGone = expires
                        && map.tablets().stream()
                                .anyMatch(tablet -> tablet.lessees().contains(self))
                ? scheduler.sleep(TERM_ELSEWHERE)
                : Futures.done();
    }

    /** Completes after the first try at a renewal. */
    public CompletableFuture<?> start(Network network, MapWatch maps) {
        if (!expires) {
            return Futures.done();
        }
        // The lease in question may be the predecessor's, which this process cannot give up for it.
        network.serve(YIELD, epoch -> maps.reach(epoch).thenCombine(predecessorGone, (_, _) -> self));
        scheduler.schedule(RENEWAL, this::keepRenewing);
        return renew();
    }

    public void stop() {
        stopped = true;
    }

    public boolean isHeld() {
        return !stopped
                && (!expires
                        || (scheduler.nanoTime() - untilNanos.get() < 0
                                && dismissal().isEmpty()));
    }

    /** Why this process will never hold a lease again, if it will not. */
    public Optional<String> dismissal() {
        return dismissalIn(council.current());
    }

    /** Whether this node is in a minority, or dismissed: its lease is out, and no election explains that. */
    public boolean isCutOff() {
        if (!expires || isHeld()) {
            return false;
        }
        List<Boolean> up = council.current().nodes().stream()
                .filter(NodeEntry::voter)
                .map(node -> node.id().equals(self)
                        || peers.peer(node.id()).flatMap(Peer::pulse).isPresent())
                .toList();
        return stopped
                || dismissal().isPresent()
                || 2 * Collections.frequency(up, true) <= up.size()
                || scheduler.nanoTime() - untilNanos.get() > TERM.toNanos();
    }

    @Override
    public CompletableFuture<Tenure> acquire(TabletId tablet) {
        return change(tablet, entry -> {
                    if (!entry.owner().equals(self)) {
                        throw new StorageException(
                                Fault.UNAVAILABLE, "tablet " + tablet + " has moved to another node");
                    }
                    return entry.nextGeneration();
                })
                .thenApply(map -> {
                    TabletEntry entry = map.tablet(tablet).orElseThrow();
                    return new Tenure(
                            tablet,
                            entry.generation(),
                            entry.journalGroups(),
                            entry.started(),
                            new Grant(entry, outwait(entry, map.epoch())));
                });
    }

    @Override
    public CompletableFuture<Void> markStarted(TabletId tablet) {
        return council.current().tablet(tablet).filter(TabletEntry::started).isPresent()
                ? Futures.done()
                : change(tablet, TabletEntry::asStarted).thenAccept(_ -> {});
    }

    /** A former owner that answers has given its lease up, and need not be waited for. */
    private CompletableFuture<Void> outwait(TabletEntry granted, long epoch) {
        List<NodeId> others =
                granted.lessees().stream().filter(node -> !node.equals(self)).toList();
        if (others.isEmpty()) {
            return predecessorGone;
        }
        CompletableFuture<Void> over = scheduler.sleep(TERM_ELSEWHERE);
        Futures.onOutcome(
                Futures.all(others.stream().map(node -> askToYield(node, epoch)).toList()),
                _ -> over.complete(null),
                failure -> LOG.debug("The lease on tablet {} has to run out: {}", granted.id(), failure.getMessage()));
        return over.thenCompose(_ -> predecessorGone).thenRun(() -> forgetOthers(granted));
    }

    private CompletableFuture<NodeId> askToYield(NodeId node, long epoch) {
        return Futures.attempt(() -> peers.peer(node).orElseThrow().call(YIELD, epoch, TERM))
                .thenApply(
                        answering -> Optional.of(answering).filter(node::equals).orElseThrow());
    }

    private void forgetOthers(TabletEntry granted) {
        Futures.onOutcome(
                change(
                        granted.id(),
                        entry -> entry.generation() == granted.generation() ? entry.leasedOnlyTo(self) : entry),
                _ -> {},
                failure -> LOG.debug("The next owner of tablet {} will wait too", granted.id(), failure));
    }

    private CompletableFuture<ClusterMap> change(TabletId tablet, UnaryOperator<TabletEntry> edit) {
        return stopped
                ? failedFuture(new StorageException(Fault.UNAVAILABLE, "The store is stopping"))
                : council.change(map -> {
                    dismissalIn(map).ifPresent(reason -> {
                        throw new StorageException(Fault.UNAVAILABLE, reason);
                    });
                    return map.withTablet(tablet, edit);
                });
    }

    /** Two processes of one node would not wait for each other's leases, so the earlier gives way. */
    private Optional<String> dismissalIn(ClusterMap map) {
        NodeEntry node = map.node(self).orElseThrow();
        if (node.standing() == NodeEntry.Standing.REMOVED) {
            return Optional.of(
                    "this node has been removed from the cluster: stop it, and empty its disks if it is to join again");
        }
        return node.starts() == starts
                ? Optional.empty()
                : Optional.of("another process has since started as node " + self + ": stop this one");
    }

    /** A renewal does not wait for the last, which may be waiting for a leader that has stopped. */
    private void keepRenewing() {
        if (stopped || dismissal().isPresent()) {
            return;
        }
        boolean held = isHeld();
        if (held != wasHeld) {
            LOG.warn(
                    held
                            ? "This node is in touch with the cluster again"
                            : "This node is out of touch with the cluster, and its tablets wait");
            wasHeld = held;
        }
        if (renewals.get() < RENEWALS_IN_FLIGHT_MAX) {
            var _ = renew();
        }
        scheduler.schedule(RENEWAL, this::keepRenewing);
    }

    private CompletableFuture<?> renew() {
        long until = scheduler.nanoTime() + TERM.toNanos();
        renewals.incrementAndGet();
        return council.confirm().handle((_, failure) -> {
            renewals.decrementAndGet();
            return failure == null ? untilNanos.updateAndGet(known -> until - known > 0 ? until : known) : 0;
        });
    }

    private final class Grant implements Lease {
        private final TabletEntry tablet;
        private final CompletableFuture<Void> begun;

        Grant(TabletEntry tablet, CompletableFuture<Void> begun) {
            this.tablet = tablet;
            this.begun = begun;
        }

        @Override
        public CompletableFuture<Void> begun() {
            return begun;
        }

        /** The map is read last: a renewal counts only together with the map that it brought. */
        @Override
        public boolean holds() {
            return isHeld()
                    && council.current()
                            .tablet(tablet.id())
                            .filter(entry -> entry.generation() == tablet.generation())
                            .isPresent();
        }
    }
}
