package io.octavo.cluster.coordinator;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.coordinator.StoreStatus.DiskState;
import io.octavo.cluster.disks.DiskServices;
import io.octavo.cluster.disks.MemoryPlaces;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.disk.DiskOptions;
import io.octavo.storage.sim.MemoryMedium;
import io.octavo.storage.sim.MemoryTables;
import io.octavo.storage.sim.SimulatedScheduler;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HungStartTest {
    private static final int DISKS = 4;

    private final SimulatedScheduler scheduler = new SimulatedScheduler(1);
    private final Map<Path, MemoryMedium> media = new LinkedHashMap<>();

    /** A start first locks each disk in a task of its own, and then opens each in another. */
    @ParameterizedTest
    @ValueSource(ints = {0, DISKS})
    void startsWithoutADiskThatHangsAndTakesItInWhenItAnswers(int hungTask) {
        IntStream.range(0, DISKS)
                .forEach(disk ->
                        media.put(Path.of("/disk" + disk), new MemoryMedium("disk" + disk, scheduler.random())));
        start(scheduler).close();
        Withholding hanging = new Withholding(hungTask);

        try (Coordinator store = start(hanging)) {
            assertThat(store.status().isAvailable()).isTrue();
            assertThat(store.status().disks().getFirst().state()).isEqualTo(DiskState.OUT_OF_SERVICE);

            hanging.withheld.run();
            scheduler.runUntil(() -> store.status().isHealthy());
        }
    }

    private Coordinator start(Scheduler tasks) {
        DiskServices services = new DiskServices(
                new MemoryPlaces(media, scheduler),
                new MemoryTables(),
                DiskOptions.DEFAULT,
                tasks,
                scheduler.random(),
                Duration.ofHours(1));
        return Coordinator.start(
                new StoreOptions(List.copyOf(media.keySet()), null), services, new Background(scheduler));
    }

    /** Keeps one task from running. */
    private final class Withholding implements Scheduler {
        private int tasksBefore;
        private Runnable withheld;

        Withholding(int index) {
            tasksBefore = index;
        }

        @Override
        public void execute(Runnable task) {
            if (tasksBefore-- == 0) {
                withheld = task;
            } else {
                scheduler.execute(task);
            }
        }

        @Override
        public <T> T await(CompletableFuture<T> future) {
            return scheduler.await(future);
        }

        @Override
        public Alarm schedule(Duration delay, Runnable task) {
            return scheduler.schedule(delay, task);
        }

        @Override
        public long nanoTime() {
            return scheduler.nanoTime();
        }

        @Override
        public Instant instant() {
            return scheduler.instant();
        }
    }
}
