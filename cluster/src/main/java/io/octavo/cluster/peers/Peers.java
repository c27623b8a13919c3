package io.octavo.cluster.peers;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.wire.Call;
import io.octavo.cluster.wire.Format;
import io.octavo.cluster.wire.Network;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Polls every other node of the map for its pulse. */
public final class Peers {
    private static final Logger LOG = LoggerFactory.getLogger(Peers.class);

    /** The question is whether the node is to look at its disks first. */
    static final Call<Boolean, Pulse> PULSE =
            new Call<>(35, "pulse", Call.Lane.CONTROL, Format.FLAG, PulseFormat.PULSE);

    private static final Duration INTERVAL_MIN = Duration.ofMillis(500);

    /** Bounds the polls that a node makes and answers to a hundred a second. */
    private static final Duration INTERVAL_A_PEER = Duration.ofMillis(10);

    private static final Duration DEADLINE = Duration.ofMillis(1200);
    private static final Duration RETRY = Duration.ofMillis(50);
    private static final Duration SLOW_MIN = Duration.ofMillis(25);
    private static final int SLOW_FACTOR = 4;

    private final NodeId self;
    private final UUID store;
    private final Network network;
    private final MapWatch maps;
    private final Scheduler scheduler;
    private final Map<NodeId, Peer> peers = new ConcurrentSkipListMap<>();
    private volatile Runnable onChange = () -> {};
    private volatile Set<NodeId> slow = Set.of();
    private volatile String zone = "";
    private volatile boolean stopped;

    public Peers(NodeId self, UUID store, Network network, MapWatch maps, Scheduler scheduler) {
        this.self = self;
        this.store = store;
        this.network = network;
        this.maps = maps;
        this.scheduler = scheduler;
    }

    /** Makes this node count as up for the others. */
    public void answerWith(Function<Boolean, CompletableFuture<Pulse>> pulse) {
        network.serve(PULSE, pulse);
    }

    /** The listener hears when a node or one of its disks comes or goes. */
    public void listen(Runnable listener) {
        onChange = listener;
    }

    public synchronized void follow(ClusterMap map) {
        zone = map.node(self).map(NodeEntry::zone).orElse("");
        peers.keySet().retainAll(map.presentNodes().stream().map(NodeEntry::id).collect(Collectors.toSet()));
        for (NodeEntry node : map.presentNodes()) {
            Peer known = peers.get(node.id());
            if (known != null) {
                known.follow(node);
            } else if (!node.id().equals(self)) {
                Peer peer = new Peer(node, network, maps, scheduler.nanoTime());
                peers.put(node.id(), peer);
                scheduler.execute(() -> keepPolling(peer));
            }
        }
    }

    /** In the order of their ids. */
    public Collection<Peer> all() {
        return Collections.unmodifiableCollection(peers.values());
    }

    public Optional<Peer> peer(NodeId id) {
        return Optional.ofNullable(peers.get(id));
    }

    public Duration downFor(NodeId id) {
        return peer(id).map(peer -> peer.downFor(scheduler.nanoTime())).orElse(Duration.ZERO);
    }

    /** The nodes that answer much more slowly than others at their distance. */
    public Set<NodeId> slow() {
        return slow;
    }

    public boolean isFar(NodeId id) {
        return peer(id).filter(this::isFar).isPresent();
    }

    /** Takes the pulse of every node now, after it has looked at its disks. It never fails, and waits for none that is down. */
    public CompletableFuture<?> refresh() {
        return Futures.all(peers.values().stream()
                .map(peer -> {
                    boolean wasUp = peer.pulse().isPresent();
                    CompletableFuture<Boolean> polled = poll(peer, true)
                            .thenCompose(
                                    answered -> answered || !wasUp ? completedFuture(answered) : poll(peer, false));
                    return wasUp ? polled : completedFuture(false);
                })
                .toList());
    }

    /** Completes when every node has been asked once. */
    public CompletableFuture<?> meet() {
        return Futures.all(
                peers.values().stream().map(peer -> poll(peer, false)).toList());
    }

    /** For a node that is cut off from the council. */
    public void excuseAll() {
        peers.values().forEach(peer -> peer.excuse(scheduler.nanoTime()));
    }

    /** Judges anew who is slow. */
    public void tick() {
        Set<NodeId> found = new TreeSet<>();
        peers.values().stream()
                .filter(peer -> peer.roundTripNanos().isPresent())
                .collect(Collectors.partitioningBy(this::isFar))
                .values()
                .forEach(alike -> found.addAll(slowAmong(alike)));
        found.stream()
                .filter(node -> !slow.contains(node))
                .forEach(node -> LOG.warn("Node {} is slow, and is worked around", node));
        slow = Collections.unmodifiableSet(found);
    }

    public void stop() {
        stopped = true;
    }

    private boolean isFar(Peer peer) {
        return !peer.entry().zone().equals(zone);
    }

    private static List<NodeId> slowAmong(List<Peer> alike) {
        long[] trips = alike.stream()
                .mapToLong(peer -> peer.roundTripNanos().orElse(0))
                .sorted()
                .toArray();
        long usual = trips.length == 0 ? 0 : trips[(trips.length - 1) / 2];
        return alike.stream()
                .filter(peer -> peer.roundTripNanos().orElse(0) > Math.max(SLOW_MIN.toNanos(), SLOW_FACTOR * usual))
                .map(peer -> peer.entry().id())
                .toList();
    }

    private void keepPolling(Peer peer) {
        if (stopped || !peer.equals(peers.get(peer.entry().id()))) {
            return;
        }
        var _ = poll(peer, false).thenAccept(answered -> {
            Duration interval = Collections.max(List.of(INTERVAL_MIN, INTERVAL_A_PEER.multipliedBy(peers.size())));
            scheduler.schedule(answered || peer.pulse().isEmpty() ? interval : RETRY, () -> keepPolling(peer));
        });
    }

    private CompletableFuture<Boolean> poll(Peer peer, boolean probe) {
        NodeEntry node = peer.entry();
        long askedNanos = scheduler.nanoTime();
        return network.call(node.address(), PULSE, probe, DEADLINE)
                .thenApply(pulse -> {
                    if (!pulse.store().equals(store) || !pulse.node().equals(node.id())) {
                        throw new StorageException(Fault.UNAVAILABLE, "another node has its address");
                    }
                    if (!probe) {
                        peer.timed(scheduler.nanoTime() - askedNanos);
                    }
                    return pulse;
                })
                .handleAsync((pulse, failure) -> take(peer, askedNanos, pulse, failure), scheduler);
    }

    private boolean take(Peer peer, long askedNanos, @Nullable Pulse pulse, @Nullable Throwable failure) {
        NodeEntry node = peer.entry();
        boolean wasUp = peer.pulse().isPresent();
        if (pulse != null && peer.hear(pulse, askedNanos)) {
            if (!wasUp) {
                LOG.info("Node {} at {} is up", node.id(), node.address());
            }
            onChange.run();
        } else if (failure != null && peer.miss(Futures.cause(failure), askedNanos, scheduler.nanoTime()) && !stopped) {
            LOG.warn("Node {} at {} {}", node.id(), node.address(), peer.trouble());
            onChange.run();
        }
        return pulse != null;
    }
}
