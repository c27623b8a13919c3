package io.octavo.cluster.peers;

import io.octavo.cluster.disks.DiskPulse;
import io.octavo.cluster.disks.ServingDisk;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.map.NodeId;
import io.octavo.cluster.wire.Call;
import io.octavo.cluster.wire.Network;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.label.DiskId;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Another node. It is up from a pulse until two polls in a row have failed, since one may have met a pause of this node. */
public final class Peer {
    private static final int FAILURES_TO_BE_DOWN = 2;

    /** The quickest of these is how slow the node is. The others may have met a passing load. */
    private static final int ROUND_TRIPS = 4;

    private record Heard(Pulse pulse, Map<DiskId, ServingDisk> disks) {}

    private final NodeId id;
    private final Network network;
    private final Set<Runnable> abandonments = Collections.synchronizedSet(new LinkedHashSet<>());
    private final MapWatch maps;
    private volatile NodeEntry entry;
    private volatile @Nullable Heard heard;

    // Guarded by this.
    private final Deque<Long> roundTripNanos = new ArrayDeque<>();
    private long lastAskedNanos;
    private long downSinceNanos;
    private int failures;
    private String trouble = "has not answered yet";

    Peer(NodeEntry entry, Network network, MapWatch maps, long nowNanos) {
        id = entry.id();
        this.entry = entry;
        this.network = network;
        this.maps = maps;
        downSinceNanos = nowNanos;
        lastAskedNanos = nowNanos;
    }

    public NodeEntry entry() {
        return entry;
    }

    /** The latest, unless it is down. */
    public Optional<Pulse> pulse() {
        return Optional.ofNullable(heard).map(Heard::pulse);
    }

    /** Why it is down, to follow its name in a sentence. */
    public synchronized String trouble() {
        return trouble;
    }

    /** As {@link Network#call}, but it fails as soon as the node is down. */
    public <Q, R> CompletableFuture<R> call(Call<Q, R> call, Q question, Duration deadline) {
        CompletableFuture<R> answer = new CompletableFuture<>();
        Runnable abandon = () -> answer.completeExceptionally(down());
        abandonments.add(abandon);
        if (heard == null) {
            abandon.run();
        } else {
            Futures.onOutcome(
                    network.call(entry.address(), call, question, deadline),
                    answer::complete,
                    answer::completeExceptionally);
        }
        return answer.whenComplete((_, _) -> abandonments.remove(abandon));
    }

    /** The epoch that a call needs this node to have reached. */
    long epoch() {
        return maps.epoch();
    }

    Optional<ServingDisk> serving(DiskId disk) {
        Heard last = heard;
        return Optional.ofNullable(last == null ? null : last.disks.get(disk));
    }

    void follow(NodeEntry latest) {
        entry = latest;
    }

    synchronized Duration downFor(long nowNanos) {
        return heard == null ? Duration.ofNanos(nowNanos - downSinceNanos) : Duration.ZERO;
    }

    /** While this node is cut off itself, it cannot tell for how long another has been down. */
    synchronized void excuse(long nowNanos) {
        downSinceNanos = nowNanos;
    }

    /** Empty until it has been up for a while. */
    synchronized OptionalLong roundTripNanos() {
        return roundTripNanos.size() < ROUND_TRIPS
                ? OptionalLong.empty()
                : OptionalLong.of(Collections.min(roundTripNanos));
    }

    synchronized void timed(long nanos) {
        roundTripNanos.addLast(nanos);
        if (roundTripNanos.size() > ROUND_TRIPS) {
            roundTripNanos.removeFirst();
        }
    }

    /** Returns whether the ways to its disks have changed. A pulse that a later one has overtaken is ignored. */
    synchronized boolean hear(Pulse pulse, long askedNanos) {
        if (askedNanos - lastAskedNanos < 0) {
            return false;
        }
        lastAskedNanos = askedNanos;
        failures = 0;
        Heard before = heard;
        Map<DiskId, ServingDisk> disks = new HashMap<>();
        for (DiskPulse disk : pulse.disks()) {
            DiskPulse.Service service = disk.service();
            if (service != null) {
                disks.put(disk.id(), new RemoteDisk(this, disk.id(), service));
            }
        }
        heard = new Heard(pulse, disks);
        return before == null || !ways(before.pulse).equals(ways(pulse));
    }

    /** Returns whether it has gone down by this. */
    boolean miss(Throwable failure, long askedNanos, long nowNanos) {
        synchronized (this) {
            if (askedNanos - lastAskedNanos < 0) {
                return false;
            }
            trouble = "does not answer (" + failure.getMessage() + ")";
            if (++failures < FAILURES_TO_BE_DOWN || heard == null) {
                return false;
            }
            heard = null;
            downSinceNanos = nowNanos;
            roundTripNanos.clear();
        }
        List.copyOf(abandonments).forEach(Runnable::run);
        return true;
    }

    private StorageException down() {
        return new StorageException(Fault.UNAVAILABLE, "node " + id + " is down");
    }

    private static List<Object> ways(Pulse pulse) {
        return pulse.disks().stream()
                .flatMap(disk -> Stream.ofNullable(disk.service()))
                .<Object>map(service -> List.of(service.opening(), service.slots(), service.unusable()))
                .toList();
    }
}
