package io.octavo.cluster.multinode;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.octavo.cluster.disks.Labels;
import io.octavo.cluster.disks.MapCopy;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.Council;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.wire.Call;
import io.octavo.cluster.wire.Format;
import io.octavo.cluster.wire.Format.Nothing;
import io.octavo.cluster.wire.Network;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** One node's way to the {@link Assembly}, over the network. It keeps the contract of a council, and does no more. */
final class Councillor implements Council {
    private static final Call<Nothing, Long> CONFIRM =
            new Call<>(1, "confirm", Call.Lane.CONTROL, Format.NOTHING, Format.NUMBER);
    private static final Call<Long, Long> PROPOSE =
            new Call<>(2, "propose", Call.Lane.CONTROL, Format.NUMBER, Format.NUMBER);
    private static final Call<Long, Nothing> ANNOUNCE =
            new Call<>(3, "announce", Call.Lane.CONTROL, Format.NUMBER, Format.NOTHING);
    private static final Duration DEADLINE = Duration.ofSeconds(1);
    private static final Duration PATIENCE = Duration.ofSeconds(4);
    private static final Duration PAUSE = Duration.ofMillis(100);
    private static final Duration LABEL_LAG = Duration.ofSeconds(10);

    final NodeId self;

    private final Assembly assembly;
    private final Host host;
    private final Network network;
    private final Labels labels;
    private final Executor process;
    private final List<Consumer<ClusterMap>> listeners = new ArrayList<>();
    private ClusterMap current;
    private CompletableFuture<?> lastChange = Futures.done();

    /** The epoch at which a change of this node may still take effect. */
    private long proposedEpoch = -1;

    private long labelledAt;
    private int elections;
    private boolean leads;
    private boolean stopped;

    Councillor(NodeId self, Assembly assembly, Host host, Network network, Labels labels) {
        this.self = self;
        this.assembly = assembly;
        this.host = host;
        this.network = network;
        this.labels = labels;
        process = host.process();
        current = labels.newest().map();
        network.serve(CONFIRM, _ -> asLeader(Futures::done));
        network.serve(
                PROPOSE, proposal -> asLeader(() -> assembly.commit(proposal).thenRunAsync(() -> {}, process)));
        network.serve(
                ANNOUNCE,
                epoch -> assembly.isDeaf(address())
                        ? failedFuture(silence())
                        : learn(epoch).thenApply(_ -> Nothing.NOTHING));
        assembly.seat(this);
    }

    String address() {
        return network.address();
    }

    boolean isAwake() {
        return !stopped && !host.isPaused() && !assembly.isDeaf(address());
    }

    void lead() {
        elections++;
        leads = true;
    }

    void stepDownAfter(Duration time) {
        int election = elections;
        host.schedule(time, () -> leads &= election != elections);
    }

    /** News is late at times, and at times never sent. */
    void announce(ClusterMap map) {
        for (NodeEntry node : map.presentNodes()) {
            if (!host.oneIn(assembly.awkward ? 2 : 10)) {
                host.schedule(host.upTo(host.oneIn(4) ? DEADLINE : Duration.ofMillis(5)), () -> {
                    var _ = network.call(node.address(), ANNOUNCE, map.epoch(), DEADLINE);
                });
            }
        }
    }

    @Override
    public boolean leads() {
        return leads;
    }

    @Override
    public ClusterMap current() {
        return current;
    }

    @Override
    public long reign() {
        return labels.newest().term();
    }

    @Override
    public void listen(Consumer<ClusterMap> onEffect) {
        listeners.add(onEffect);
    }

    @Override
    public CompletableFuture<ClusterMap> confirm() {
        return askLeader(CONFIRM, Nothing.NOTHING, host.after(PATIENCE));
    }

    @Override
    public CompletableFuture<ClusterMap> change(UnaryOperator<ClusterMap> edit) {
        long until = host.after(PATIENCE);
        CompletableFuture<ClusterMap> changed =
                lastChange.handle((_, _) -> edit).thenComposeAsync(_ -> propose(edit, false, until), host);
        lastChange = changed;
        return changed.copy();
    }

    @Override
    public CompletableFuture<ClusterMap> settle() {
        return lastChange.isDone() && current.epoch() >= proposedEpoch ? completedFuture(current) : change(map -> map);
    }

    @Override
    public CompletableFuture<Void> stop() {
        stopped = true;
        return Futures.done();
    }

    /** An edit that refuses, or changes nothing, has to have seen the latest map. */
    private CompletableFuture<ClusterMap> propose(UnaryOperator<ClusterMap> edit, boolean confirmed, long until) {
        ClusterMap base = current;
        ClusterMap next = base.nextEpoch();
        CompletableFuture<ClusterMap> outcome = Futures.attempt(() -> completedFuture(edit.apply(next)));
        ClusterMap edited = outcome.isCompletedExceptionally() ? next : outcome.join();
        if (edited.equals(next) && base.epoch() >= proposedEpoch) {
            return confirmed
                    ? outcome.thenApply(_ -> base)
                    : askLeader(CONFIRM, Nothing.NOTHING, until).thenCompose(_ -> propose(edit, true, until));
        }
        long proposal = assembly.register(withVotesOf(base, edited));
        proposedEpoch = next.epoch();
        boolean impatient = assembly.awkward && host.oneIn(12);
        CompletableFuture<ClusterMap> verdict =
                askLeader(PROPOSE, proposal, impatient ? host.after(Duration.ofNanos(1)) : until);
        return (impatient ? CompletableFuture.<ClusterMap>failedFuture(silence()) : verdict)
                .whenComplete((_, _) -> assembly.giveUp(proposal))
                .thenCompose(_ -> assembly.hasTakenEffect(proposal)
                        ? outcome.thenApply(_ -> assembly.at(next.epoch()))
                        : propose(edit, true, until));
    }

    private <Q> CompletableFuture<ClusterMap> askLeader(Call<Q, Long> call, Q question, long until) {
        if (stopped || host.now() >= until) {
            return failedFuture(silence());
        }
        return assembly.leader()
                .filter(_ -> !assembly.isDeaf(address()))
                .map(leader -> network.call(leader.address(), call, question, DEADLINE))
                .orElseGet(() -> failedFuture(silence()))
                .thenApply(Optional::of)
                .exceptionally(_ -> Optional.empty())
                .thenCompose(epoch -> epoch.map(this::learn)
                        .orElseGet(() -> host.sleep(PAUSE).thenCompose(_ -> askLeader(call, question, until))));
    }

    private CompletableFuture<Long> asLeader(Supplier<CompletableFuture<Void>> work) {
        return assembly.isLedBy(this)
                ? work.get().thenApply(_ -> assembly.latest().epoch())
                : failedFuture(silence());
    }

    private CompletableFuture<ClusterMap> learn(long epoch) {
        return CompletableFuture.supplyAsync(
                () -> {
                    if (epoch > current.epoch()) {
                        current = assembly.at(epoch);
                        tell();
                    }
                    trail();
                    return current;
                },
                host);
    }

    private void tell() {
        try {
            listeners.forEach(listener -> listener.accept(current));
        } catch (RuntimeException failure) {
            host.chronicle.report("a listener to the map has failed: " + failure, failure);
        }
    }

    /** The labels follow at once if the nodes or the disks differ, and otherwise at leisure. */
    private void trail() {
        ClusterMap labelled = labels.newest().map();
        if (!stopped
                && labelled.epoch() < current.epoch()
                && (host.now() - labelledAt > LABEL_LAG.toNanos()
                        || !labelled.nodes().equals(current.nodes())
                        || !labelled.disks().equals(current.disks()))) {
            labelledAt = host.now();
            var _ = labels.write(new MapCopy(reign(), reign(), current));
        }
    }

    private static ClusterMap withVotesOf(ClusterMap base, ClusterMap edited) {
        ClusterMap map = edited;
        for (NodeEntry node : base.nodes()) {
            map = map.withNode(node.id(), entry -> entry.withVote(node.voter()));
        }
        return map;
    }

    private static StorageException silence() {
        return new StorageException(Fault.UNAVAILABLE, "no leader has answered");
    }
}
