package io.octavo.cluster.simulation;

import io.octavo.cluster.content.ContentTablet;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * One run: rounds of mishaps under load, each followed by a calm in which the store has to become whole, and at the end
 * a comparison of the drives with the model.
 */
final class Simulation {
    private static final Duration MISHAP_INTERVAL_MAX = Duration.ofMillis(1500);
    private static final Duration PROMPTLY = Duration.ofSeconds(8);

    private final Store store;
    private final Machine machine;
    private final Workload workload;

    private final Optional<SimulatedBucket> bucket;
    private final Optional<DedupBucket> deduplicated;

    /** Every seventh seed has a verified bucket too, another a deduplicated and another a migrating one, so all setups get their turn. */
    private Simulation(Store store, long seed) {
        this.store = store;

        deduplicated = seed % 7 == 4 ? Optional.of(new DedupBucket(store)) : Optional.empty();
        bucket = switch ((int) (seed % 7)) {
            case 3 -> Optional.of(new MigratingBucket(store));
            case 6 -> Optional.of(new VerifiedBucket(store));
            default -> Optional.empty();
        };
        machine = store.machine;
        workload = store.setup.splits() ? new Customer(store, seed % 3 == 0) : new Workload.OfClients(store);
    }

    /** Gives the run's fingerprint, or throws a {@link Chronicle.Violation}. The folder is removed. */
    static long run(long seed, Sabotage sabotage, Path stateFolder) {
        try (Store store = new Store(seed, Setup.ofSeed(seed, sabotage), stateFolder)) {
            try {
                new Simulation(store, seed).play();
            } catch (RuntimeException | AssertionError failure) {
                throw store.machine.chronicle.violation("the run has ended with " + failure, failure);
            }
            return store.machine.chronicle.fingerprint();
        }
    }

    private void play() {
        if (machine.oneIn(10)) {
            machine.haltAfter(machine.random.nextInt(80 * store.setup.disks()));
        }
        store.awaitHealth();
        for (int rounds = machine.random.nextInt(1, 3); rounds > 0; rounds--) {
            workload.setActive(true);
            Mishaps mishaps = new Mishaps(store);
            if (machine.oneIn(8) || store.setup.sabotage() == Sabotage.UNKNOWN_AS_ABSENT) {
                machine.haltAfter(Long.MAX_VALUE);
                mishaps.ambush();
            } else {
                for (int left = machine.random.nextInt(3, machine.oneIn(4) ? 24 : 9); left > 0; left--) {
                    bucket.ifPresent(SimulatedBucket::act);
                    deduplicated.ifPresent(DedupBucket::act);
                    workload.runFor(machine.upTo(machine.oneIn(4) ? Duration.ofMillis(30) : MISHAP_INTERVAL_MAX));

                    mishaps.strike();
                }
            }
            workload.runFor(machine.upTo(MISHAP_INTERVAL_MAX));
            recover();
        }
        bucket.ifPresent(SimulatedBucket::settle);
        deduplicated.ifPresent(DedupBucket::settle);
        workload.check();

        checkGarbage();
        workload.check();
    }

    private void recover() {
        machine.chronicle.note("The calm begins");
        workload.setActive(false);
        machine.haltAfter(Long.MAX_VALUE);
        store.rack.drives().forEach(drive -> drive.misdirectsNextWrite = false);
        store.await("it is healthy", () -> {
            Operator.tend(store);
            return store.rack.drives().stream().allMatch(drive -> drive.isSound() || drive.goneUntil == Long.MAX_VALUE)
                    && workload.isIdle()
                    && hasNoticedAll()
                    && store.isHealthy();
        });
        if (store.rack.drives().stream().anyMatch(drive -> drive.damaged)) {
            store.scrub();
        }
        store.await("every part is at home", () -> {
            Operator.tend(store);
            return store.isHealthy() && store.isWhole();
        });
        store.rack.drives().forEach(drive -> drive.damaged = false);
    }

    /** Whether the store has let go of every drive that has died or been emptied under it, and taken back every other. */
    private boolean hasNoticedAll() {
        return store.server().coordinator.disks().all().stream().allMatch(bay -> {
            Drive drive = store.rack.at(bay.entry().path());
            return bay.serving().isPresent()
                    ? drive.isSound()
                            && store.rack.indexOf(drive).isPresent()
                            && bay.entry().standing() == DiskEntry.Standing.MEMBER
                    : !drive.isSound() || bay.entry().standing() == DiskEntry.Standing.RETIRED;
        });
    }

    /** Most garbage goes within seconds. Orphans wait for the hourly sweep, and for their reservations to lapse. */
    private void checkGarbage() {
        Duration wait = machine.upTo(PROMPTLY);
        for (int hours = 0; !store.runUntil(wait, () -> garbage().isEmpty()) && hours < 3; hours++) {
            machine.chronicle.note("An hour passes");
            machine.suspend(Duration.ofHours(1));
            wait = ContentTablet.RENEWAL_INTERVAL.multipliedBy(5);
            if (hours == 2 && store.setup.splits()) {
                // A suspension moves no timer, and a loan that no debt recalls waits for one.
                machine.chronicle.note("The loans are audited");
                store.runFor(Server.CONTENTS.auditInterval());
            }
        }
        List<String> garbage = garbage();
        if (!garbage.isEmpty()) {
            throw machine.chronicle.violation("garbage stays for good: " + garbage, null);
        }
    }

    private List<String> garbage() {
        if (!store.isHealthy()) {
            return List.of("the store is not healthy: " + store.server().status());
        }
        if (!store.setup.splits() && store.clients().hasUnmergedAppends()) {
            return List.of("appends that are not merged");
        }
        Set<BlobId> used = workload.blobsInUse();
        Audit audit = store.audit();
        return Stream.concat(
                        audit.garbage().stream(),
                        audit.live(Channel.DATA).stream()
                                .filter(blob -> !used.contains(blob))
                                .map(blob -> blob + ", which no object uses"))
                .toList();
    }
}
