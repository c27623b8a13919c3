package io.octavo.cluster.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.coordinator.DiskCommands;
import io.octavo.cluster.coordinator.StoreStatus;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.segment.Place;
import io.octavo.storage.segment.SegmentFiles;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;

/** The steps that directed tests are made of, on a store whose health is checked as in any simulation. */
abstract class Scenario {
    static final TabletId TABLET = new TabletId(1);

    Store store;
    Machine machine;

    /** Starts a store, and gives each key an object of so many blobs. */
    void start(Setup setup, int blobsEach) {
        store = new Store(1, setup, Seeds.newStateFolder());
        machine = store.machine;
        store.awaitHealth();
        IntStream.range(0, Clients.KEYS).forEach(key -> upload(key, blobsEach));
        store.runFor(Duration.ofSeconds(5));
    }

    @AfterEach
    void removeStore() {
        store.close();
    }

    Drive drive(int number) {
        return store.rack.drives().get(number - 1);
    }

    Server.Running tablet() {
        return store.server().running(TABLET).orElseThrow();
    }

    DiskCommands commands() {
        return store.server().coordinator.commands();
    }

    StoreStatus.DiskReport report(Drive drive) {
        return store.server().status().store().disks().stream()
                .filter(disk -> disk.path().equals(drive.path))
                .findFirst()
                .orElseThrow();
    }

    void upload(int key, int blobs) {
        machine.await(store.clients().upload(tablet(), key, blobs, Duration.ZERO, false));
    }

    /** Stops at the very task that makes the condition true. */
    void runUpTo(BooleanSupplier condition) {
        machine.run(Duration.ofMinutes(1), condition);
        assertThat(condition.getAsBoolean()).isTrue();
    }

    void powerCycle() {
        store.stop(Store.Ending.POWER_CUT);
        assertThat(store.start()).isEmpty();
    }

    /** Rots the first block of each of these parts. */
    void rot(Predicate<Audit.Home> chosen) {
        Audit audit = store.audit();
        for (Audit.Home home : audit.homes().stream().filter(chosen).toList()) {
            Place place = audit.find(home).orElseThrow().place();
            home.drive().rot(SegmentFiles.nameOf(place.segment()), place.block());
        }
    }

    void assertHealsAndReadsBack() {
        store.await("it is whole", () -> store.isHealthy() && store.isWhole());
        machine.await(store.clients().readAll());
        machine.chronicle.check();
    }
}
