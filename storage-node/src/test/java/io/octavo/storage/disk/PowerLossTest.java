package io.octavo.storage.disk;

import static io.octavo.storage.disk.Parts.DISK;
import static io.octavo.storage.disk.Parts.STORE;
import static io.octavo.storage.disk.Parts.TABLET;
import static io.octavo.storage.disk.Parts.assertFails;
import static io.octavo.storage.disk.Parts.contentOf;
import static io.octavo.storage.disk.Parts.data;
import static io.octavo.storage.disk.Parts.journal;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.segment.Block;
import io.octavo.storage.sim.MemoryDevice;
import io.octavo.storage.sim.MemoryMedium;
import io.octavo.storage.sim.MemoryTables;
import io.octavo.storage.sim.SimulatedScheduler;
import io.octavo.storage.vdisk.Inventory;
import io.octavo.storage.vdisk.Marks;
import io.octavo.storage.volume.VolumeMedium;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random changes meet crashes at random points, and the disk is compared with what it acknowledged. */
class PowerLossTest {
    private static final int STEPS = 24;
    private static final DiskOptions SMALL_SEGMENTS = new DiskOptions(2 << 20, 1 << 20, 2, 100_000);
    private static final DiskOptions ROOMY = new DiskOptions(1L << 30, 1 << 20, 2, 100_000);

    @Test
    void keepsWhatItAcknowledgedAndNeverDoubtsWithoutDamage() {
        simulate(0, 150, false);
    }

    @Test
    void doesSoOnAVolume() {
        simulate(0, 60, true);
    }

    /** On a virtual thread, which reads what is cached by itself. */
    @Test
    void doesSoInPreparedRoomAndToReadersThatDoNotWait() {
        List<MemoryMedium> media = simulateBusy(0, 40);

        assertThat(media.stream().mapToLong(MemoryMedium::preparations).sum()).isGreaterThan(100);
        assertThat(media.stream().mapToLong(MemoryMedium::tornPreparations).sum())
                .isGreaterThan(5);
        assertThat(media.stream().mapToLong(MemoryMedium::readsAtOnce).sum()).isGreaterThan(1000);
    }

    @Test
    @Tag("long")
    void doesSoInPreparedRoomForThousandsOfSeeds() {
        for (int first = 40; first < 2000; first += 40) {
            simulateBusy(first, first + 40);
        }
    }

    @Test
    @Tag("long")
    void doesSoForThousandsOfSeeds() {
        simulate(150, 10_000, false);
        simulate(60, 2000, true);
    }

    @Test
    void leavesAFolderBlankOrLabelledWhenAFormatIsInterrupted() {
        Set<Class<?>> outcomes = new HashSet<>();
        for (int seed = 0; seed < 300; seed++) {
            SimulatedScheduler scheduler = new SimulatedScheduler(seed);
            MemoryMedium medium = new MemoryMedium("disk", scheduler.random());
            medium.failAfter(seed % 18);
            assertFails(
                    Fault.UNAVAILABLE,
                    () -> DiskFolder.lock(medium, scheduler).format(STORE, DISK, Bytes.EMPTY, scheduler.random()));
            medium.cutPower();

            DiskFolder folder = DiskFolder.lock(medium, scheduler);
            outcomes.add(folder.contents().getClass());
            if (folder.contents() instanceof FolderContents.Blank) {
                folder.format(STORE, DISK, Bytes.EMPTY, scheduler.random());
            }
            assertThat(folder.open(new MemoryTables(), SMALL_SEGMENTS).slots()).isEmpty();
        }
        assertThat(outcomes).containsExactlyInAnyOrder(FolderContents.Blank.class, FolderContents.Labelled.class);
    }

    @Test
    void leavesAVolumeBlankOrLabelledWhenAFormatOverAnOldDiskIsInterrupted() {
        SimulatedScheduler scheduler = new SimulatedScheduler(1);
        Random random = scheduler.random();
        MemoryDevice device = new MemoryDevice(8 << 20, random);
        Supplier<DiskFolder> restart = () -> {
            device.cutPower();
            return DiskFolder.lock(new VolumeMedium(device, Path.of("indexes"), random), scheduler);
        };
        Set<Class<?>> outcomes = new HashSet<>();
        for (int round = 0; round < 200; round++) {
            DiskFolder doomed = restart.get();
            Bytes map = Bytes.utf8("map " + round);
            doomed.erase();
            device.failAfter(round % 50);
            assertFails(Fault.UNAVAILABLE, () -> doomed.format(STORE, DISK, map, random));

            DiskFolder folder = restart.get();
            outcomes.add(folder.contents().getClass());
            assertThat(folder.contents()).as("round %d", round).isNotInstanceOf(FolderContents.Damaged.class);
            if (folder.contents() instanceof FolderContents.Blank) {
                folder.format(STORE, DISK, map, random);
            }
            assertThat(((FolderContents.Labelled) folder.contents()).label().map())
                    .isEqualTo(map);
            assertThat(folder.open(new MemoryTables(), SMALL_SEGMENTS).slots()).isEmpty();
        }
        assertThat(outcomes).containsExactlyInAnyOrder(FolderContents.Blank.class, FolderContents.Labelled.class);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void keepsTheOldMapOrTheNewThroughRepeatedPowerCuts(boolean onVolume) {
        Rig rig = new Rig(1, DiskOptions.DEFAULT, onVolume);
        Random random = rig.scheduler.random();
        Bytes old = Bytes.utf8("map");
        for (int round = 0; round < 300; round++) {
            Bytes map = contentOf(data(round, random.nextInt(onVolume ? 200_000 : 20_000)));
            rig.failAfter(random.nextInt(onVolume ? 30 : 7));
            CompletableFuture<Void> replaced = rig.folder.replaceMap(map);
            rig.scheduler.runUntilIdle();
            rig.cutPower();

            rig.lock();
            Bytes found =
                    ((FolderContents.Labelled) rig.folder.contents()).label().map();
            assertThat(found).isIn(replaced.isCompletedExceptionally() ? List.of(old, map) : List.of(map));
            old = found;
        }
    }

    private static void simulate(int firstSeed, int endSeed, boolean onVolume) {
        for (int seed = firstSeed; seed < endSeed; seed++) {
            run(seed, new History(new Rig(seed, SMALL_SEGMENTS, onVolume), false));
        }
    }

    private static List<MemoryMedium> simulateBusy(int firstSeed, int endSeed) {
        List<MemoryMedium> media = new ArrayList<>();
        for (int seed = firstSeed; seed < endSeed; seed++) {
            int fixed = seed;
            Rig rig = new Rig(seed, ROOMY);
            CompletableFuture.runAsync(() -> run(fixed, new History(rig, true)), Thread::startVirtualThread)
                    .join();
            media.add(rig.medium);
        }
        return media;
    }

    private static void run(int seed, History history) {
        try {
            history.run();
        } catch (AssertionError | RuntimeException failure) {
            throw new AssertionError("seed " + seed + ": " + failure.getMessage(), failure);
        }
    }

    private static final class History {
        private record Call(CompletableFuture<Void> outcome, Consumer<Boolean> record) {}

        private final Rig rig;
        private final boolean busy;
        private final Random random;
        private final List<BlobId> ids = new ArrayList<>();
        private final Set<BlobId> mustHave = new HashSet<>();
        private final Set<BlobId> mayHave = new HashSet<>();
        private final List<Call> calls = new ArrayList<>();
        private int fence;
        private int barrier;
        private int barrierAsked;

        History(Rig rig, boolean busy) {
            this.rig = rig;
            this.busy = busy;
            random = rig.scheduler.random();
            for (int step = 0; step < STEPS; step++) {
                ids.add(journal(step, random.nextInt(5000)));
                ids.add(data(step, random.nextInt(random.nextBoolean() ? 200 : 30_000)));
            }
        }

        void run() {
            for (int life = 0; life < 12; life++) {
                if (busy) {
                    lengthenTheJournal();
                }
                rig.failAfter(random.nextInt(life % 2 == 0 ? 10 : 120));
                for (int burst = random.nextInt(12); burst >= 0; burst--) {
                    IntStream.range(0, 1 + random.nextInt(10)).forEach(_ -> call());
                    rig.scheduler.runFor(Duration.ofSeconds(random.nextInt(2)));
                }
                calls.forEach(call -> call.record().accept(!call.outcome().isCompletedExceptionally()));
                calls.clear();
                recover();
                check();
            }
            rig.await(rig.vdisk.delete(ids));
            rig.compactFully();
            assertThat(rig.disk.status().usedBytes()).isLessThan(100_000);
        }

        /** To a little under or over the 128 blocks from which a segment has its room prepared. */
        private void lengthenTheJournal() {
            BlobId filler = journal(1000, random.nextInt(116, 130) * Block.BYTES);
            rig.await(rig.vdisk.put(filler, Bytes.wrap(new byte[filler.size()]), Integer.MAX_VALUE));
            rig.await(rig.vdisk.delete(List.of(filler)));
        }

        private void call() {
            BlobId id = ids.get(random.nextInt(ids.size()));
            int kind = random.nextInt(40);
            if (kind < 20) {
                calls.add(new Call(rig.vdisk.put(id, contentOf(id), Integer.MAX_VALUE), acknowledged -> {
                    mayHave.add(id);
                    if (acknowledged) {
                        mustHave.add(id);
                    }
                }));
            } else if (kind < 30) {
                calls.add(new Call(rig.vdisk.delete(List.of(id)), acknowledged -> {
                    mustHave.remove(id);
                    if (acknowledged) {
                        mayHave.remove(id);
                    }
                }));
            } else if (kind < 38) {
                calls.add(new Call(rig.disk.compact().thenRun(() -> {}), _ -> {}));
            } else if (kind < 39) {
                int generation = fence + calls.size() + 1;
                calls.add(new Call(
                        rig.vdisk.fence(new Marks.Fence(TABLET, generation)),
                        acknowledged -> fence = acknowledged ? generation : fence));
            } else {
                int step = ++barrierAsked;
                calls.add(new Call(
                        rig.vdisk.raise(new Marks.Barrier(TABLET, Channel.JOURNAL, new Position(1, step))),
                        acknowledged -> barrier = acknowledged ? step : barrier));
            }
        }

        /** Crashes, perhaps again during recovery, until the disk opens. */
        private void recover() {
            while (true) {
                if (random.nextBoolean()) {
                    rig.cutPower();
                } else {
                    rig.kill();
                }
                if (random.nextInt(4) == 0) {
                    rig.tables.wipe();
                }
                boolean interrupted = random.nextInt(3) == 0;
                rig.failAfter(interrupted ? random.nextInt(14) : Long.MAX_VALUE);
                try {
                    rig.open();
                    rig.failAfter(Long.MAX_VALUE);
                    return;
                } catch (StorageException failure) {
                    assertThat(interrupted).as(failure.getMessage()).isTrue();
                }
            }
        }

        /** What a recovered disk shows has to stay so from then on. */
        private void check() {
            Marks marks = rig.await(rig.vdisk.marks());
            int foundFence =
                    marks.fences().isEmpty() ? 0 : marks.fences().getFirst().generation();
            int foundBarrier = marks.barriers().isEmpty()
                    ? 0
                    : marks.barriers().getFirst().position().step();
            assertThat(foundFence).isGreaterThanOrEqualTo(fence);
            assertThat(foundBarrier).isBetween(barrier, barrierAsked);
            fence = foundFence;
            barrier = foundBarrier;
            Predicate<BlobId> dropped =
                    id -> id.channel().equals(Channel.JOURNAL) && id.position().step() < barrier;
            mustHave.removeIf(dropped);
            mayHave.removeIf(dropped);

            Inventory inventory = rig.inventory();
            assertThat(inventory.certain()).as("certain").isTrue();
            assertThat(mustHave).as("acknowledged parts").isSubsetOf(inventory.parts());
            assertThat(inventory.parts()).as("listed parts").isSubsetOf(mayHave);
            inventory.parts().forEach(rig::assertPresent);
            ids.stream().filter(id -> !inventory.parts().contains(id)).forEach(rig::assertNeverHad);
            mustHave.addAll(inventory.parts());
            mayHave.retainAll(inventory.parts());
        }
    }
}
