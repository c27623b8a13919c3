package io.octavo.cluster.coordinator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.disks.LabelWriter;
import io.octavo.cluster.disks.MapCopy;
import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.cluster.map.NodeEntry;
import io.octavo.cluster.map.TabletEntry;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.sim.SimulatedScheduler;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MapRegisterTest {
    private static final TabletId TABLET = new TabletId(1);
    private static final int DISKS = 5;

    private final MapCopy[] labels = new MapCopy[DISKS];
    private final Set<Integer> failing = new HashSet<>();
    private SimulatedScheduler scheduler = new SimulatedScheduler(1);
    private int writes;

    MapRegisterTest() {
        format();
    }

    @Test
    void neverLosesAMapThatTookEffectThroughCrashesAndAbsentDisks() {
        for (int seed = 0; seed < 300; seed++) {
            scheduler = new SimulatedScheduler(seed);
            Random random = scheduler.random();
            format();
            Set<String> granted = new HashSet<>();
            for (int start = 0; start < 40; start++) {
                List<Integer> present = new ArrayList<>(List.of(0, 1, 2, 3, 4));
                Collections.shuffle(present, random);
                String own = "zone " + start;
                CompletableFuture<ClusterMap> claimed = claim(present.subList(0, 3), map -> map.withNewNode(own, ""))
                        .thenApply(MapRegister::current);
                int crashAfter = writes + random.nextInt(1, 8);
                scheduler.runUntil(() -> writes == crashAfter || claimed.isDone());
                scheduler.crash();

                if (claimed.isDone()) {
                    granted.add(own);
                    assertThat(claimed.join().nodes().stream().map(NodeEntry::zone))
                            .as("seed %d", seed)
                            .containsAll(granted);
                }
            }
        }
    }

    @Test
    void sharesOneWriteAmongChangesAndGivesEachItsOwnResult() {
        MapRegister register = scheduler.await(claim(List.of(0, 1, 2, 3, 4), map -> map));
        scheduler.runUntilIdle();
        int before = writes;

        List<ClusterMap> results = scheduler.await(Futures.all(IntStream.range(0, 3)
                .mapToObj(_ -> register.change(map -> map.withTablet(TABLET, TabletEntry::nextGeneration)))
                .toList()));
        scheduler.runUntilIdle();

        assertThat(results)
                .map(map -> map.tablet(TABLET).orElseThrow().generation())
                .containsExactly(1, 2, 3);
        assertThat(writes - before).isEqualTo(DISKS);
    }

    @Test
    void putsNothingIntoEffectWithoutAMajorityAndCarriesOnWithOne() {
        MapRegister register = scheduler.await(claim(List.of(0, 1, 2, 3), map -> map));
        failing.addAll(List.of(0, 1));

        assertThatThrownBy(() ->
                        scheduler.await(register.change(map -> map.withTablet(TABLET, TabletEntry::nextGeneration))))
                .hasMessage("Cannot write the cluster map to the labels of 3 disks: broken");
        assertThat(register.current().tablet(TABLET).orElseThrow().generation()).isZero();

        failing.remove(0);
        scheduler.await(register.change(map -> map.withTablet(TABLET, TabletEntry::nextGeneration)));
        assertThat(register.current().tablet(TABLET).orElseThrow().generation()).isEqualTo(2);
    }

    @Test
    void failsOnlyTheChangeThatIsWrong() {
        MapRegister register = scheduler.await(claim(List.of(0, 1, 2), map -> map));

        CompletableFuture<ClusterMap> wrong =
                register.change(map -> map.withTablet(new TabletId(7), TabletEntry::asStarted));
        scheduler.await(register.change(map -> map.withTablet(TABLET, TabletEntry::nextGeneration)));

        assertThatThrownBy(() -> scheduler.await(wrong)).hasMessage("the map has no tablet 7");
        assertThat(register.current().tablet(TABLET).orElseThrow().generation()).isEqualTo(1);
    }

    @Test
    void changesItsVotersOneAtATimeAndOnlyAfterTheLastChangeHasTakenEffect() {
        MapRegister register = scheduler.await(claim(List.of(0, 1, 2, 3, 4), map -> map));
        assertThatThrownBy(() -> scheduler.await(register.change(map -> without(5, without(4, map)))))
                .hasMessageContaining("one at a time");

        failing.addAll(List.of(0, 1));
        assertThatThrownBy(() -> scheduler.await(register.change(map -> without(5, map))))
                .hasMessageContaining("labels of 3 disks");
        failing.clear();
        assertThatThrownBy(() -> scheduler.await(register.change(map -> without(4, map))))
                .hasMessageContaining("one at a time");

        scheduler.await(register.change(map -> without(4, map)));
        failing.add(0);
        assertThat(scheduler.await(register.change(map -> map)).voters()).hasSize(3);
    }

    private static ClusterMap without(int voter, ClusterMap map) {
        return map.withDisk(new DiskId(1, voter), disk -> disk.with(DiskEntry.Standing.ABSENT));
    }

    private void format() {
        ClusterMap map = ClusterMap.ofLoneNode(
                new UUID(1, 2), Bytes.EMPTY, Species.BLOCK_2_1, Collections.nCopies(DISKS, "disk"));
        Arrays.fill(labels, new MapCopy(0, 0, map));
    }

    private CompletableFuture<MapRegister> claim(List<Integer> present, UnaryOperator<ClusterMap> edit) {
        Map<DiskId, MapCopy> found = new HashMap<>();
        Map<DiskId, LabelWriter> writers = new HashMap<>();
        for (int disk : present) {
            found.put(new DiskId(1, disk + 1), labels[disk]);
            writers.put(
                    new DiskId(1, disk + 1),
                    new LabelWriter(copy -> CompletableFuture.runAsync(() -> write(disk, copy), scheduler)));
        }
        return MapRegister.claim(found, disk -> Optional.ofNullable(writers.get(disk.id())), scheduler, edit);
    }

    private void write(int disk, MapCopy copy) {
        if (failing.contains(disk)) {
            throw new IllegalStateException("broken");
        }
        labels[disk] = copy;
        writes++;
    }
}
