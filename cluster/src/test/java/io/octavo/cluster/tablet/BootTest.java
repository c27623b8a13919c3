package io.octavo.cluster.tablet;

import static io.octavo.cluster.tablet.TabletRig.contents;
import static io.octavo.cluster.tablet.TabletRig.startPut;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.group.MemoryVDisk;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.sim.MemoryTables;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BootTest {
    @TempDir
    Path folder;

    @Test
    void aDroppedEntryDoesNotReturnWithItsDisks() {
        TabletRig rig = new TabletRig(1, Species.BLOCK_4_2, folder);
        Tablet first = rig.boot();
        rig.put(first, "kept", "1");
        rig.put(first, "dropped", "2");
        BlobId last = rig.blobs(Channel.JOURNAL).last();
        rig.unwrite(last, 4, 5);
        rig.group.diskAt(last, 0).fail(Fault.UNAVAILABLE);

        assertThat(contents(rig.boot())).containsOnlyKeys("kept");
        rig.group.disks().forEach(MemoryVDisk::heal);
        assertThat(contents(rig.boot())).containsOnlyKeys("kept");
    }

    @Test
    void anEntryThatWasKeptWithoutQuorumThenSurvivesTwoLosses() {
        TabletRig rig = new TabletRig(1, Species.BLOCK_4_2, folder);
        rig.put(rig.boot(), "kept", "1");
        BlobId last = rig.blobs(Channel.JOURNAL).last();
        rig.unwrite(last, 4, 5);

        assertThat(contents(rig.boot())).containsOnlyKeys("kept");
        rig.group.diskAt(last, 0).wipe();
        rig.group.diskAt(last, 1).wipe();
        assertThat(contents(rig.boot())).containsOnlyKeys("kept");
    }

    @Test
    void aMissingConfirmedEntryFailsTheBoot() {
        TabletRig rig = new TabletRig(1, Species.BLOCK_4_2, folder);
        Tablet first = rig.boot();
        rig.put(first, "a", "1");
        BlobId lost = rig.blobs(Channel.JOURNAL).last();
        rig.put(first, "b", "2");
        rig.unwrite(lost, 0, 1, 2, 3, 4, 5);

        assertThatThrownBy(rig::boot).hasMessageContaining("confirmed entry 1:1 is missing");
    }

    @Test
    void aTabletThatHasRunIsNeverTakenForANewOne() {
        TabletRig rig = new TabletRig(1, Species.BLOCK_4_2, folder);
        rig.put(rig.boot(), "a", "1");
        rig.blobs(Channel.JOURNAL).forEach(entry -> rig.unwrite(entry, 0, 1, 2, 3, 4, 5));

        assertThatThrownBy(rig::boot).hasMessageContaining("has run before");
        assertThat(rig.blobs(Channel.JOURNAL)).isEmpty();
    }

    @Test
    void aGenerationThatIsGrantedTwiceDoesNotRunAgain() {
        TabletRig rig = new TabletRig(1, Species.BLOCK_4_2, folder);
        rig.put(rig.boot(), "a", "1");
        rig.authority.forgetGenerations();

        assertThatThrownBy(rig::boot).hasMessageContaining("generation 1 comes too late");
        assertThat(contents(rig.boot())).containsOnlyKeys("a");
    }

    @Test
    void aHostGivesUpAGenerationThatWasOvertakenDuringItsBoot() {
        TabletRig rig = new TabletRig(1, Species.BLOCK_4_2, folder);
        TabletHost<Tablet> host = TabletHost.start(rig.newProcess(new MemoryTables()), TabletRig.ID, tablet -> tablet);
        host.followGeneration(rig.authority.acquire(TabletRig.ID).join().generation());
        rig.scheduler.runFor(Duration.ofSeconds(10));

        assertThat(host.current().join().generation()).isEqualTo(3);
    }

    @Test
    void theHostBootsAgainWhenDisksReturn() {
        TabletRig rig = new TabletRig(1, Species.BLOCK_4_2, folder);
        TabletHost<Tablet> host = TabletHost.start(rig.newProcess(new MemoryTables()), TabletRig.ID, tablet -> tablet);
        Tablet first = rig.scheduler.await(host.current());
        rig.put(first, "a", "1");

        rig.group.disks().subList(0, 3).forEach(disk -> disk.fail(Fault.UNAVAILABLE));
        assertThatThrownBy(() -> rig.put(first, "b", "2")).isInstanceOf(StorageException.class);
        rig.scheduler.runFor(Duration.ofMinutes(1));
        assertThat(host.current()).isCompletedExceptionally();

        rig.group.disks().forEach(MemoryVDisk::heal);
        rig.scheduler.runFor(Duration.ofSeconds(10));
        assertThat(contents(host.current().join())).containsKey("a");
    }

    /** Owners are replaced at random moments, some in mid-boot, while the old ones run on and disks come and go. */
    @ParameterizedTest
    @EnumSource(Species.class)
    void historyKeepsWhatWasAcknowledgedAndNeverChanges(Species species) {
        for (long seed = 0; seed < 12; seed++) {
            TabletRig rig = new TabletRig(seed, species, folder.resolve("seed-" + seed));
            Random random = rig.scheduler.random();
            Set<String> required = new HashSet<>();
            Set<String> forbidden = new HashSet<>();
            List<String> tried = new ArrayList<>();
            for (int round = 0; round < 8; round++) {
                failSomeDisks(rig, species, random);
                if (random.nextBoolean()) {
                    var _ = rig.startBoot();
                    runSomeTasks(rig, random.nextInt(150));
                    failSomeDisks(rig, species, random);
                }
                Tablet tablet = rig.boot();
                rig.scheduler.runUntilIdle();
                Set<String> present = contents(tablet).keySet();
                assertThat(present).as("seed %d", seed).containsAll(required).noneMatch(forbidden::contains);
                required.addAll(present);
                tried.stream().filter(key -> !present.contains(key)).forEach(forbidden::add);
                for (int writes = random.nextInt(60); writes > 0; writes--) {
                    tried.add("key" + tried.size());
                    var _ = startPut(tablet, tried.getLast(), "").thenAccept(required::add);
                    runSomeTasks(rig, random.nextInt(12));
                }
            }
            assertThat(required).as("seed %d", seed).isNotEmpty();
        }
    }

    private static void failSomeDisks(TabletRig rig, Species species, Random random) {
        List<MemoryVDisk> disks = rig.group.disks();
        disks.forEach(MemoryVDisk::heal);
        for (int i = random.nextInt(species.toleratedFailures() + 1); i > 0; i--) {
            disks.get(random.nextInt(disks.size())).fail(Fault.UNAVAILABLE);
        }
    }

    private static void runSomeTasks(TabletRig rig, int count) {
        for (int i = 0; i < count; i++) {
            rig.scheduler.step();
        }
    }
}
