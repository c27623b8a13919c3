package io.octavo.cluster.coordinator;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.group.GroupProxy;
import io.octavo.cluster.map.Council;
import io.octavo.cluster.map.GroupEntry;
import io.octavo.cluster.peers.Fleet;
import io.octavo.cluster.peers.Pulse;
import io.octavo.cluster.peers.TabletPulse;
import io.octavo.cluster.tenancy.Leases;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** This node as the others see it. */
public final class Presence {
    private static final Duration PROBE_WAIT_MAX = Duration.ofMillis(500);
    private static final Duration LEAVING_WAIT_MAX = Duration.ofSeconds(3);
    private static final Duration LEAVING_STEP = Duration.ofMillis(50);

    private final Fleet fleet;
    private final Council council;
    private final Leases leases;
    private final MapDirectory directory;
    private final GroupProxy proxy;
    private final Scheduler scheduler;
    private volatile Supplier<List<TabletPulse>> tablets = List::of;
    private volatile boolean leaving;

    Presence(
            Fleet fleet,
            Council council,
            Leases leases,
            MapDirectory directory,
            GroupProxy proxy,
            Scheduler scheduler) {
        this.fleet = fleet;
        this.council = council;
        this.leases = leases;
        this.directory = directory;
        this.proxy = proxy;
        this.scheduler = scheduler;
    }

    public void tellOf(Supplier<List<TabletPulse>> hosted) {
        tablets = hosted;
    }

    /** Those of all nodes that are up, this one first. */
    public List<Pulse> pulses() {
        return Stream.concat(Stream.of(pulse()), fleet.peers().all().stream().flatMap(peer -> peer.pulse().stream()))
                .toList();
    }

    /** Asks for this node's tablets to be moved, and waits a little for that: they then need not wait out its lease. */
    public CompletableFuture<Void> leave() {
        leaving = true;
        long startNanos = scheduler.nanoTime();
        return Futures.repeat(() -> isAwaited() && scheduler.nanoTime() - startNanos < LEAVING_WAIT_MAX.toNanos()
                ? scheduler.sleep(LEAVING_STEP).thenApply(_ -> true)
                : completedFuture(false));
    }

    CompletableFuture<Pulse> answer(boolean probe) {
        CompletableFuture<?> looked = probe
                ? CompletableFuture.anyOf(fleet.local().probe(), scheduler.sleep(PROBE_WAIT_MAX))
                : Futures.done();
        return looked.thenApplyAsync(_ -> pulse(), scheduler);
    }

    private boolean isAwaited() {
        return leases.isHeld()
                && pulses().stream().anyMatch(pulse -> !pulse.leaving())
                && council.current().tablets().stream()
                        .anyMatch(tablet -> tablet.lessees().contains(fleet.self()));
    }

    private Pulse pulse() {
        return new Pulse(
                fleet.local().store(),
                fleet.self(),
                leases.isHeld(),
                council.leads(),
                leaving,
                fleet.local().pulses(),
                directory.map().groups().stream()
                        .map(GroupEntry::id)
                        .filter(group -> !proxy.care(group).backlog().isEmpty())
                        .toList(),
                tablets.get(),
                List.copyOf(fleet.peers().slow()));
    }
}
