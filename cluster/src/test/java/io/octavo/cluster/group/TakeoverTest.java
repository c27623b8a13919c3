package io.octavo.cluster.group;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.group.Rig.Sample;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.CrcMode;
import io.octavo.storage.blob.Fault;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A new owner fences and recovers while the old one is still writing, over disks that lag and fail at random. */
class TakeoverTest {
    @ParameterizedTest
    @EnumSource(names = {"BLOCK_4_2", "BLOCK_2_1", "MIRROR_3", "MIRROR_3_DC"})
    void keepsWhateverTheOldOwnerIsEverToldIsWritten(Species species) {
        Set<String> outcomes = new HashSet<>();
        for (int seed = 0; seed < 400; seed++) {
            Rig rig = new Rig(species, seed);
            Random random = rig.scheduler.random();
            GroupProxy oldOwner = rig.group.newStore();
            Map<Sample, CompletableFuture<Void>> puts = new LinkedHashMap<>();
            for (int i = 0; i < 8; i++) {
                disturb(rig, random);
                Sample sample = rig.sample(random.nextInt(40), CrcMode.WHOLE_PART);
                puts.put(sample, oldOwner.put(sample.ref(), sample.data()));
                rig.scheduler.runFor(Duration.ofMillis(random.nextInt(120)));
            }
            rig.group.disks().forEach(MemoryVDisk::heal);
            toleratedDisks(rig, random).forEach(random.nextBoolean() ? MemoryVDisk::hang : MemoryVDisk::wipe);

            List<BlobId> listed = rig.discover();
            List<Sample> kept = puts.keySet().stream()
                    .filter(sample ->
                            listed.contains(sample.id()) && rig.recover(sample).isPresent())
                    .toList();
            rig.group.disks().forEach(MemoryVDisk::heal);
            rig.scheduler.runFor(Operation.DEADLINE);
            toleratedDisks(rig, random).forEach(disk -> disk.fail(Fault.UNAVAILABLE));

            for (Sample sample : puts.keySet()) {
                boolean acknowledged = puts.get(sample).state() == Future.State.SUCCESS;
                assertThat(puts.get(sample)).as("seed %d", seed).isDone();
                assertThat(acknowledged && !kept.contains(sample))
                        .as("an acknowledged blob is dropped; seed %d", seed)
                        .isFalse();
                outcomes.add(acknowledged ? "acknowledged" : kept.contains(sample) ? "kept" : "dropped");
            }
            for (Sample sample : kept) {
                assertThat(rig.get(sample)).as("seed %d", seed).isEqualTo(sample.data());
            }
        }
        assertThat(outcomes).containsExactlyInAnyOrder("acknowledged", "kept", "dropped");
    }

    private static void disturb(Rig rig, Random random) {
        // A mirror over realms leaves a copy somewhere unless nearly all disks fail.
        boolean blackout = random.nextInt(8) == 0;
        for (MemoryVDisk disk : rig.group.disks()) {
            switch (blackout ? Math.min(1, random.nextInt(5)) : random.nextInt(10)) {
                case 0 -> disk.hang();
                case 1 -> disk.fail(Fault.UNAVAILABLE);
                case 2, 3 -> disk.delay(Duration.ofMillis(random.nextInt(400)));
                default -> disk.heal();
            }
        }
    }

    private static List<MemoryVDisk> toleratedDisks(Rig rig, Random random) {
        List<List<Integer>> losses = Rig.toleratedLosses(rig.species);
        Sample any = rig.sample(0);
        return losses.get(random.nextInt(losses.size())).stream()
                .map(position -> rig.disk(any, position))
                .toList();
    }
}
