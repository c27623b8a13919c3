package io.octavo.cluster.coordinator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.disks.DiskServices;
import io.octavo.cluster.disks.MemoryPlaces;
import io.octavo.cluster.map.GroupEntry;
import io.octavo.cluster.tablet.Tenure;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.disk.DiskOptions;
import io.octavo.storage.sim.MemoryMedium;
import io.octavo.storage.sim.MemoryTables;
import io.octavo.storage.sim.SimulatedScheduler;
import io.octavo.storage.vdisk.Marks;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Cuts the power at every write of a first start. */
class FoundingTest {
    private static final int DISKS = 3;

    private final SimulatedScheduler scheduler = new SimulatedScheduler(1);
    private final Random random = new Random(1);
    private final Map<Path, MemoryMedium> media = new LinkedHashMap<>();

    @ParameterizedTest
    @ValueSource(ints = {0b001, 0b100, 0b110, 0b111})
    void finishesAFoundingThatWasCutOffAtAnyWrite(int failingDisks) {
        int changes = 0;
        for (; isInterrupted(failingDisks, changes); changes++) {
            try (Coordinator store = start()) {
                assertThat(store.status().isHealthy())
                        .as("cut after %d changes", changes)
                        .isTrue();
                Tenure tenure = scheduler.await(store.leases().acquire(new TabletId(1)));
                for (GroupEntry group : store.map().groups()) {
                    assertThat(scheduler.await(store.blobs()
                                    .discover(group.id(), new Marks.Fence(tenure.tablet(), tenure.generation()))))
                            .isEmpty();
                }
            }
        }
        assertThat(changes).isGreaterThan(10);
    }

    /** The disk that is left may have missed all but the first steps of the founding. */
    @Test
    void neverFoundsAnewOverTheRemainsOfAStoreThatHasRun() {
        for (int changes = 0; isInterrupted(0b100, changes); changes++) {
            List<MemoryMedium> all = List.copyOf(media.values());
            Path last = List.copyOf(media.keySet()).getLast();
            media.put(last, new MemoryMedium("stand-in", random));
            boolean ran;
            try (Coordinator store = start()) {
                ran = !store.status().created();
            } catch (StartRefusedException _) {
                ran = false;
            }
            if (ran) {
                media.put(last, all.getLast());
                all.subList(0, 2).forEach(MemoryMedium::wipe);

                assertThatThrownBy(this::start)
                        .as("cut after %d changes", changes)
                        .hasMessageContaining("lacks 2 of its 3 disks");
                return;
            }
        }
        throw new AssertionError("the store never ran without its last disk");
    }

    /** Starts on new media, some of which fail after so many changes, and cuts the power. */
    private boolean isInterrupted(int failingDisks, int changes) {
        for (int disk = 0; disk < DISKS; disk++) {
            MemoryMedium medium = new MemoryMedium("disk" + disk, random);
            media.put(Path.of("memory", "disk" + disk).toAbsolutePath(), medium);
            if ((failingDisks & (1 << disk)) != 0) {
                medium.failAfter(changes);
            }
        }
        boolean interrupted;
        try (Coordinator store = start()) {
            // Labels that trail the majority are written by now, or have taken their disks out of service.
            store.close();
            interrupted = media.values().stream().anyMatch(FoundingTest::hasFailed);
        } catch (StartRefusedException _) {
            interrupted = true;
        }
        media.values().forEach(MemoryMedium::cutPower);
        return interrupted;
    }

    private static boolean hasFailed(MemoryMedium medium) {
        try {
            medium.syncFolder();
            return false;
        } catch (IOException _) {
            return true;
        }
    }

    private Coordinator start() {
        DiskServices services = new DiskServices(
                new MemoryPlaces(media, scheduler),
                new MemoryTables(),
                DiskOptions.DEFAULT,
                scheduler,
                random,
                Duration.ofMinutes(5));
        return Coordinator.start(
                new StoreOptions(List.copyOf(media.keySet()), null), services, new Background(scheduler));
    }
}
