package io.octavo.cluster.coordinator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.octavo.cluster.coordinator.StoreStatus.DiskReport;
import io.octavo.cluster.coordinator.StoreStatus.DiskState;
import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.group.BlobRef;
import io.octavo.cluster.tablet.Tenure;
import io.octavo.storage.async.Futures;
import io.octavo.storage.bytes.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CoordinatorTest extends StoreOnFolders {
    @ParameterizedTest
    @CsvSource({"1, NONE, 0", "3, MIRROR_3, 1", "5, BLOCK_2_1, 1", "9, BLOCK_4_2, 2"})
    void makesAStoreAndFindsItAgainInAnyOrder(int count, Species species, int survivable) {
        List<Path> disks = paths("disk", count);
        StoreStatus first;
        List<BlobRef> blobs;
        try (Coordinator store = start(disks)) {
            first = store.status();
            blobs = putInEveryGroup(store);
        }
        assertThat(first.created()).isTrue();
        assertThat(first.groups()).allMatch(group -> group.species() == species);
        assertThat(first.failuresSurvivable()).isEqualTo(survivable);
        assertThat(first.sharesDevice()).isEqualTo(count > 1);

        try (Coordinator store = start(disks.reversed(), species)) {
            assertReadable(store, blobs);
            assertThat(store.status().store()).isEqualTo(first.store());
            assertThat(store.status().created()).isFalse();
            assertThat(store.status().isHealthy()).isTrue();
            assertThat(store.status().disks()).map(DiskReport::path).isEqualTo(disks);
            assertThat(store.status().disks())
                    .allMatch(disk -> disk.capacityBytes() > disk.usedBytes() && disk.usedBytes() > 0);
        }
    }

    @Test
    void grantsEachGenerationOnceAndRemembersThatATabletStarted() {
        List<Path> disks = paths("disk", 3);
        Tenure second;
        try (Coordinator store = start(disks)) {
            Tenure first = Futures.await(store.leases().acquire(TABLET));
            assertThat(first.lease().holds()).isTrue();
            second = Futures.await(store.leases().acquire(TABLET));
            Futures.await(store.leases().markStarted(TABLET));

            assertThat(List.of(first.generation(), second.generation())).containsExactly(1, 2);
            assertThat(List.of(first.lease().holds(), second.lease().holds())).containsExactly(false, true);
            assertThat(second.started()).isFalse();
        }
        assertThat(second.lease().holds()).isFalse();

        try (Coordinator store = start(disks.subList(1, 3))) {
            Tenure third = Futures.await(store.leases().acquire(TABLET));

            assertThat(third.generation()).isEqualTo(3);
            assertThat(third.started()).isTrue();
            assertThat(third.journalGroups()).isEqualTo(second.journalGroups());
        }
    }

    @Test
    void servesWithOneDiskEmptiedAndOneLabelRuinedAndTouchesNeither() throws IOException {
        List<Path> disks = paths("disk", 8);
        List<BlobRef> blobs = fill(disks);
        empty(disks.get(0));
        ruin(disks.get(5), "label");
        Map<Path, Bytes> ruined = snapshot(disks.get(5));

        try (Coordinator store = start(disks)) {
            assertReadable(store, blobs);
            assertReadable(store, putInEveryGroup(store));
            StoreStatus status = store.status();
            assertThat(status.isAvailable()).isTrue();
            assertThat(status.isHealthy()).isFalse();
            assertThat(status.failuresSurvivable()).isZero();
            assertThat(status.disks())
                    .filteredOn(disk -> disk.state() == DiskState.OUT_OF_SERVICE)
                    .map(DiskReport::path)
                    .containsExactly(disks.get(0), disks.get(5));
            assertThat(status.disks().getFirst().reason()).isEqualTo("is empty");
        }
        assertThat(disks.get(0)).isEmptyDirectory();
        assertThat(snapshot(disks.get(5))).isEqualTo(ruined);
    }

    @Test
    void refusesWithThreeOfEightGoneAndRecoversWhenOneReturns() throws IOException {
        List<Path> disks = paths("disk", 8);
        List<BlobRef> blobs = fill(disks);
        empty(disks.get(1));
        Files.move(disks.get(2), root.resolve("away"));
        Files.move(disks.get(3), root.resolve("far away"));

        assertRefused(
                disks,
                null,
                "lacks 3 of its 8 disks",
                disks.get(1) + " is empty",
                disks.get(2) + " does not exist",
                "disk4");

        Files.move(root.resolve("away"), disks.get(2));
        try (Coordinator store = start(disks)) {
            assertReadable(store, blobs);
        }
        assertThat(disks.get(3)).doesNotExist();
    }

    @Test
    void servesWithoutADiskThatCannotBeOpened() throws IOException {
        List<Path> disks = paths("disk", 4);
        List<BlobRef> blobs = fill(disks);
        ruin(disks.getFirst(), "roster");

        try (Coordinator store = start(disks)) {
            assertReadable(store, blobs);
            assertThat(store.status().disks().getFirst().reason()).startsWith("cannot be opened");
        }
    }

    @Test
    void isNotHealthyAgainJustBecauseADiskThatMissedWritesIsBack() {
        List<Path> disks = paths("disk", 4);
        fill(disks);
        start(disks.subList(0, 3)).close();
        try (Coordinator store = start(disks)) {
            assertThat(store.status().isHealthy()).isTrue();
        }

        fill(disks.subList(0, 3));

        for (int run = 0; run < 2; run++) {
            try (Coordinator store = start(disks)) {
                putInEveryGroup(store);
                assertThat(store.status().disks()).allMatch(disk -> disk.state() == DiskState.IN_SERVICE);
                assertThat(store.status().hasStrays()).isTrue();
                assertThat(store.status().isHealthy()).isFalse();
            }
        }
    }

    @Test
    void noticesAFolderThatIsEmptiedWhileItRuns() throws IOException {
        List<Path> disks = paths("disk", 4);
        List<BlobRef> blobs = fill(disks);
        try (Coordinator store = start(disks)) {
            Files.move(disks.getLast(), root.resolve("away"));

            await().atMost(Duration.ofMinutes(1))
                    .until(() -> store.status().disks().getLast().state() == DiskState.OUT_OF_SERVICE);

            assertReadable(store, blobs);
            assertReadable(store, putInEveryGroup(store));
        }
    }

    @Test
    void keepsEveryWriteOfManyThreadsWhileADiskVanishes() throws IOException {
        List<Path> disks = paths("disk", 8);
        List<BlobRef> blobs = new CopyOnWriteArrayList<>();
        try (Coordinator store = start(disks);
                ExecutorService threads = Executors.newFixedThreadPool(8)) {
            List<CompletableFuture<Void>> writers = IntStream.range(0, 40)
                    .mapToObj(_ -> CompletableFuture.runAsync(
                            () -> {
                                List<BlobRef> written = putInEveryGroup(store);
                                assertReadable(store, written);
                                blobs.addAll(written);
                            },
                            threads))
                    .toList();
            Futures.await(writers.getFirst());
            Files.move(disks.getFirst(), root.resolve("away"));
            Futures.await(Futures.all(writers));
        }
        empty(disks.getLast());

        try (Coordinator store = start(disks)) {
            assertReadable(store, blobs);
        }
    }

    @Test
    void followsDisksThatMoveAndLeavesAnExtraFolderAlone() throws IOException {
        List<Path> disks = paths("disk", 3);
        List<BlobRef> blobs = fill(disks);
        Path moved = Files.move(disks.getFirst(), root.resolve("moved"));

        try (Coordinator store = start(List.of(disks.get(0), disks.get(1), disks.get(2), root.resolve("./moved")))) {
            assertReadable(store, blobs);
            assertThat(store.map().disks().getFirst().path()).isEqualTo(moved);
            assertThat(store.status().disks().getLast().state()).isEqualTo(DiskState.UNUSED);
        }
        assertThat(disks.getFirst()).doesNotExist();
    }
}
