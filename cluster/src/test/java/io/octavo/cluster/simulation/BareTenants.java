package io.octavo.cluster.simulation;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.content.NoLenders;
import io.octavo.cluster.coordinator.Coordinator;
import io.octavo.cluster.healing.BlobOwner;
import io.octavo.cluster.healing.Owners;
import io.octavo.cluster.simulation.Server.Running;
import io.octavo.cluster.tablet.TabletAuthority;
import io.octavo.cluster.tablet.TabletHost;
import io.octavo.cluster.tablet.TabletServices;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.TabletId;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/** Tablets that {@link Clients} use directly, and of which two generations may run at once. */
final class BareTenants implements Tenants {
    private final Machine machine;
    private final BiFunction<TabletAuthority, Path, TabletServices> services;
    private final Path stateFolder;
    private final Leases leases;
    private final Consumer<Running> onBoot;
    private final Map<TabletId, TabletHost<Running>> hosts = new TreeMap<>();
    private final Map<TabletId, Running> zombies = new HashMap<>();
    private final Set<TabletId> booted = new HashSet<>();
    private int takeovers;

    BareTenants(
            Machine machine,
            Coordinator coordinator,
            BiFunction<TabletAuthority, Path, TabletServices> services,
            Path stateFolder,
            Consumer<Running> onBoot) {
        this.machine = machine;
        this.services = services;
        this.stateFolder = stateFolder;
        this.onBoot = onBoot;
        leases = new Leases(coordinator.leases(), machine);
        coordinator.map().tablets().forEach(tablet -> host(tablet.id()));
    }

    Optional<Running> running(TabletId id) {
        return latest(id).or(() -> Optional.ofNullable(zombies.get(id)));
    }

    @Override
    public void awaitBoot() {
        hosts.values().forEach(host -> machine.await(host.current()));
    }

    /** The next generation boots as another node's would, while the running one goes on writing. */
    @Override
    public void takeOver() {
        TabletId id = machine.pick(List.copyOf(hosts.keySet()));
        Running zombie = latest(id).orElse(null);
        if (zombie == null) {
            return;
        }
        machine.chronicle.note("tablet " + id + " is taken over");
        TabletHost<Running> old = hosts.get(id);
        Duration lease = machine.upTo(Duration.ofSeconds(1));
        leases.extend(zombie.tablet(), lease);
        zombies.put(id, zombie);
        machine.schedule(lease.multipliedBy(2), () -> zombie.tablet().stop("it has learned of its successor"));
        var _ = zombie.tablet().ended().thenCompose(_ -> old.stop());
        takeovers++;
        host(id);
    }

    @Override
    public BlobOwner owner(TabletId id) {
        return running(id).orElseThrow(() -> Tenants.notRunning(id)).contents().owner();
    }

    @Override
    public Owners owners() {
        return id -> Futures.attempt(() -> completedFuture(owner(id)));
    }

    @Override
    public long lostBlobs() {
        return hosts.keySet().stream()
                .mapToLong(id -> latest(id)
                        .orElseThrow(() -> Tenants.notRunning(id))
                        .contents()
                        .lostBlobs())
                .sum();
    }

    @Override
    public CompletableFuture<?> stop() {
        return CompletableFuture.allOf(
                hosts.values().stream().map(TabletHost::stop).toArray(CompletableFuture<?>[]::new));
    }

    private Optional<Running> latest(TabletId id) {
        CompletableFuture<Running> current = hosts.get(id).current();
        return current.state() == Future.State.SUCCESS ? Optional.of(current.join()) : Optional.empty();
    }

    private void host(TabletId id) {
        TabletServices own = services.apply(leases, stateFolder.resolve("owner-" + takeovers));
        hosts.put(id, TabletHost.start(own, id, tablet -> {
            ContentTablet contents =
                    new ContentTablet(tablet, own.blobs(), new NoLenders(), own.background(), Server.CONTENTS);
            if (booted.add(id)) {
                var _ = contents.lapseEarlierReservations();
            }
            Running running = new Running(tablet, contents);
            onBoot.accept(running);
            return running;
        }));
    }
}
