package io.octavo.cluster.simulation;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.coordinator.StartRefusedException;
import io.octavo.cluster.coordinator.StoreOptions;
import io.octavo.cluster.encryption.StoreKey;
import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.node.NodeStatus.Health;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.sim.MemoryTables;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A store through all the lives of its process. While time passes it is kept running, and "healthy" is held to the truth. */
final class Store implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(4);
    private static final Duration GLANCE_INTERVAL_MAX = Duration.ofMillis(800);
    private static final Duration PROBE_WAIT_MAX = Duration.ofMillis(250);
    private static final Duration LAST_COPY_GRACE = Duration.ofSeconds(1);

    /** The ways in which a process ends. */
    enum Ending {
        POWER_CUT,
        KILL,
        CLEAN_STOP
    }

    final Machine machine;
    final Rack rack;
    final Setup setup;

    private final List<Path> given;
    private final Path stateFolder;
    private final Map<TabletId, Lineage> models = new TreeMap<>();
    private @Nullable Server server;
    private @Nullable Clients clients;
    private boolean acceptsLoss;
    private boolean loaded;
    private boolean founded;

    Store(long seed, Setup setup, Path stateFolder) {
        this.setup = setup;
        this.stateFolder = stateFolder;
        machine = new Machine(seed);
        rack = new Rack(machine, setup.sabotage());
        given = Stream.generate(rack::take)
                .limit(setup.disks())
                .map(drive -> drive.path)
                .toList();
        setup.tabletIds().forEach(id -> models.put(id, new Lineage(machine)));
        machine.chronicle.note(setup.toString());
    }

    boolean isUp() {
        return server != null && !machine.isHalted();
    }

    Server server() {
        return requireNonNull(server);
    }

    Clients clients() {
        return requireNonNull(clients);
    }

    Audit audit() {
        return new Audit(server(), rack);
    }

    boolean isHealthy() {
        return isUp() && server().status().health() == Health.HEALTHY;
    }

    void setLoaded(boolean wanted) {
        loaded = wanted;
        Optional.ofNullable(clients).ifPresent(running -> running.setActive(wanted));
    }

    /** Has the next starts take damaged disks at their word, and the model do without its last change. */
    void acceptLossOfLastChange() {
        acceptsLoss = true;
        models.values().forEach(Lineage::giveUpLastChange);
    }

    /** Tries once to start the process, and gives the refusal if there is one. */
    Optional<String> start() {
        StoreKey key = setup.encrypted() ? new StoreKey(Bytes.utf8("the key of every simulated store")) : null;
        try {
            server = new Server(
                    machine,
                    rack,
                    setup,
                    new StoreOptions(named(), founded ? null : setup.species(), List.of(), key, acceptsLoss),
                    stateFolder,
                    this::checkBoot);
            founded = true;
            server.awaitBoot();
            clients = new Clients(machine, server, models);
            clients.setActive(loaded);
            machine.chronicle.note("the store has started");
            return Optional.empty();
        } catch (StartRefusedException | StorageException | Machine.Halted refusal) {
            machine.chronicle.note("the start has failed: " + refusal);
            stop(machine.isHalted() ? Ending.POWER_CUT : Ending.CLEAN_STOP);
            return Optional.of(refusal.toString());
        }
    }

    void stop(Ending ending) {
        machine.chronicle.note("the process ends: " + ending);
        try {
            if (ending == Ending.CLEAN_STOP && server != null) {
                server.close();
            }
        } catch (Machine.Halted _) {
            machine.chronicle.note("the process has died while it stopped");
        }
        machine.reset();
        rack.crash(ending == Ending.POWER_CUT);
        server = null;
        clients = null;
    }

    void loseStateFolder() {
        new MemoryTables().destroy(stateFolder);
    }

    void runFor(Duration time) {
        runUntil(time, () -> false);
    }

    /** Says whether the condition came to hold in time. It is only asked while the store is up. */
    boolean runUntil(Duration limit, BooleanSupplier condition) {
        long end = machine.after(limit);
        while (!(isUp() && condition.getAsBoolean())) {
            if (machine.now() >= end) {
                return false;
            }
            if (machine.isHalted()) {
                stop(machine.oneIn(4) ? Ending.KILL : Ending.POWER_CUT);
            }
            if (server == null && start().isPresent()) {
                machine.run(Duration.ofSeconds(1), () -> false);
            } else {
                machine.run(
                        Collections.min(
                                List.of(machine.upTo(GLANCE_INTERVAL_MAX), Duration.ofNanos(end - machine.now()))),
                        () -> false);
                checkHealth();
            }
        }
        machine.chronicle.check();
        return true;
    }

    void await(String goal, BooleanSupplier condition) {
        if (!runUntil(PATIENCE, condition)) {
            throw machine.chronicle.violation(
                    "the store is stuck: it never comes to pass that %s%s"
                            .formatted(
                                    goal,
                                    isUp()
                                            ? "\n" + server().status() + "\n"
                                                    + server().coordinator.map().groups()
                                            : ""),
                    null);
        }
    }

    void awaitHealth() {
        await("it is healthy", this::isHealthy);
    }

    /** Reads every block, so that no damage stays hidden. */
    void scrub() {
        CompletableFuture<Void> begun = server().upkeep.scrub().request();
        await(
                "a scrub ends",
                () -> begun.isDone() && !server().upkeep.scrub().status().running());
        Futures.await(begun);
    }

    /** Whether every live blob has all its parts at home, sound. */
    boolean isWhole() {
        try {
            Audit audit = audit();
            return audit.homes().stream().allMatch(audit::isSound);
        } catch (StorageException _) {
            return false;
        }
    }

    @Override
    public void close() {
        machine.chronicle.close();
        loseStateFolder();
    }

    /** Disks that were added are found through the labels of the named ones, so more are named than may be emptied. */
    private List<Path> named() {
        return founded && given.size() < Species.MIRROR_3.width()
                ? rack.drives().stream().map(drive -> drive.path).toList()
                : given;
    }

    private void checkBoot(Server.Running tablet) {
        machine.chronicle.note("tablet " + tablet.tablet().id() + " runs generation "
                + tablet.tablet().generation());
        Clients.checkRows(machine, tablet, models.getOrDefault(tablet.tablet().id(), new Lineage(machine)));
    }

    /** A node probes its disks before it answers. One that is emptied and does not answer cannot be known to be empty. */
    private void checkHealth() {
        if (!isHealthy() || lackingUnexcused().isEmpty()) {
            return;
        }
        Map<Path, CompletableFuture<?>> probes = new HashMap<>();
        server().coordinator.disks().all().forEach(bay -> probes.put(bay.entry().path(), bay.probe()));
        List<Audit.Home> before = lackingUnexcused();
        machine.run(
                PROBE_WAIT_MAX,
                () -> before.stream()
                                .allMatch(home -> probes.get(home.drive().path).isDone())
                        || before.stream()
                                .anyMatch(home -> rack.indexOf(home.drive()).isPresent()));
        if (isHealthy()) {
            lackingUnexcused().stream()
                    .filter(home -> rack.indexOf(home.drive()).isPresent()
                            || probes.get(home.drive().path).isDone())
                    .findFirst()
                    .ifPresent(
                            home -> machine.chronicle.report("the store calls itself healthy without " + home, null));
        }
        machine.chronicle.check();
    }

    private List<Audit.Home> lackingUnexcused() {
        Audit audit = audit();
        Wiretap wiretap = server().wiretap;
        return audit.homes().stream()
                .filter(home -> home.drive().damaged
                        ? wiretap.foundWanting.contains(new Wiretap.Copy(home.drive().path, home.part()))
                                && !audit.isSound(home)
                        : audit.find(home).isEmpty())
                .filter(home -> !isLastCopyOnItsWay(home, wiretap))
                .toList();
    }

    private boolean isLastCopyOnItsWay(Audit.Home home, Wiretap wiretap) {
        Long synced = wiretap.lastSynced.get(home.part().whole());
        return home.species().quorum() < home.species().parts()
                && synced != null
                && machine.now() - synced <= LAST_COPY_GRACE.toNanos();
    }
}
