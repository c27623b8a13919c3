package io.octavo.cluster.tablet;

import static io.octavo.cluster.tablet.TabletRig.contents;
import static io.octavo.cluster.tablet.TabletRig.startPut;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.group.MemoryVDisk;
import io.octavo.storage.async.Futures;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.bytes.Bytes;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TabletTest {
    private TabletRig rig;
    private Tablet tablet;

    @BeforeEach
    void boot(@TempDir Path folder) {
        rig = new TabletRig(1, Species.BLOCK_4_2, folder);
        tablet = rig.boot();
    }

    @Test
    void changesThatArriveTogetherShareAnEntryAndSeeEachOther() {
        Bytes counter = Bytes.utf8("counter");
        List<CompletableFuture<Integer>> counts = IntStream.range(0, 100)
                .mapToObj(_ -> tablet.change(change -> {
                    Bytes seen = change.get(counter);
                    int count = seen == null ? 1 : Integer.parseInt(seen.toUtf8()) + 1;
                    change.put(counter, Bytes.utf8(Integer.toString(count)));
                    return count;
                }))
                .toList();

        assertThat(rig.scheduler.await(Futures.all(counts)))
                .isEqualTo(IntStream.rangeClosed(1, 100).boxed().toList());
        assertThat(rig.blobs(Channel.JOURNAL)).as("the seal and one entry").hasSize(2);
    }

    @Test
    void aChangeThatThrowsLeavesNothing() {
        CompletableFuture<Object> refused = tablet.change(change -> {
            change.put(Bytes.utf8("half"), Bytes.utf8("done"));
            change.addFresh(Bytes.utf8("bytes"));
            throw new IllegalStateException("refused");
        });
        rig.put(tablet, "other", "1");

        assertThatThrownBy(() -> rig.scheduler.await(refused)).hasMessage("refused");
        assertThat(contents(tablet)).containsOnlyKeys("other");
        assertThat(tablet.fresh().unflushedBytes()).isZero();
    }

    @Test
    void neitherAReaderNorARefusalRevealsAChangeThatIsNotSynced() {
        rig.group.disks().subList(0, 3).forEach(MemoryVDisk::hang);
        CompletableFuture<String> put = startPut(tablet, "key", "1");
        rig.scheduler.runUntilIdle();
        CompletableFuture<Boolean> exists = tablet.change(change -> change.get(Bytes.utf8("key")) != null);
        rig.scheduler.runFor(Duration.ofSeconds(1));

        assertThat(put).isNotDone();
        assertThat(exists).isNotDone();
        assertThat(contents(tablet)).isEmpty();

        rig.group.disks().forEach(MemoryVDisk::heal);
        assertThat(rig.scheduler.await(exists)).isTrue();
        assertThat(put).isCompleted();
        assertThat(contents(tablet)).containsOnlyKeys("key");
    }

    @Test
    void aFailedJournalWriteEndsTheGenerationEvenIfTheDisksReturn() {
        rig.group.disks().subList(0, 3).forEach(disk -> disk.fail(Fault.UNAVAILABLE));
        assertThatThrownBy(() -> rig.put(tablet, "a", "1")).isInstanceOf(StorageException.class);
        rig.group.disks().forEach(MemoryVDisk::heal);

        assertThatThrownBy(() -> rig.put(tablet, "b", "2")).hasMessageContaining("has stopped");
        assertThatThrownBy(() -> contents(tablet)).hasMessageContaining("has stopped");
    }

    @Test
    void fullDisksHoldChangesUpAndLetReadsGoOn() {
        rig.put(tablet, "before", "1");
        rig.group.disks().subList(0, 3).forEach(disk -> disk.failPuts(Fault.FULL));
        CompletableFuture<String> patient = startPut(tablet, "patient", "2");

        assertThatThrownBy(() -> rig.scheduler.await(tablet.changeOrGiveUp(_ -> "a client's")))
                .matches(Fault.FULL::isOf);
        rig.scheduler.runFor(Duration.ofMinutes(3));
        assertThat(patient).isNotDone();
        assertThat(contents(tablet)).containsOnlyKeys("before");

        rig.group.disks().forEach(MemoryVDisk::heal);
        rig.scheduler.await(patient);
        rig.put(tablet, "after", "3");
        assertThat(contents(rig.boot())).containsOnlyKeys("before", "patient", "after");
    }

    @Test
    void anOldOwnerCannotWriteOnceANewOneHasBooted() {
        rig.put(tablet, "before", "1");
        Tablet successor = rig.boot();

        assertThatThrownBy(() -> rig.put(tablet, "after", "2")).isInstanceOf(StorageException.class);
        assertThat(contents(successor)).containsOnlyKeys("before");
        assertThat(contents(rig.boot())).containsOnlyKeys("before");
    }

    @Test
    void nothingIsAnsweredWhileTheLeaseHasRunOut() {
        CompletableFuture<String> ofClient = tablet.changeOrGiveUp(_ -> "a refusal that writes nothing");
        CompletableFuture<String> patient = startPut(tablet, "key", "1");
        assertThatThrownBy(() -> tablet.read(rows -> {
                    rig.authority.setLeaseHolds(false);
                    return rows.get(Bytes.utf8("key")) == null;
                }))
                .hasMessageContaining("lease");
        assertThatThrownBy(() -> rig.scheduler.await(ofClient)).hasMessageContaining("lease");
        assertThat(tablet.changeOrGiveUp(_ -> "a later one")).isCompletedExceptionally();
        rig.scheduler.runFor(Duration.ofSeconds(20));
        assertThat(patient).isNotDone();

        rig.authority.setLeaseHolds(true);
        rig.scheduler.await(patient);
        assertThat(contents(tablet)).containsOnlyKeys("key");
    }

    @Test
    void tooManyWaitingChangesAreRefusedAsOverload() {
        List<CompletableFuture<String>> puts = IntStream.range(0, 10_000)
                .mapToObj(i -> startPut(tablet, "key" + i, ""))
                .toList();

        assertThatThrownBy(() -> rig.scheduler.await(puts.getLast()))
                .isInstanceOfSatisfying(
                        StorageException.class,
                        failure -> assertThat(failure.fault()).isEqualTo(Fault.OVERLOADED));
        rig.scheduler.await(puts.getFirst());
        rig.put(tablet, "later", "");
    }

    @Test
    void checkpointsTrimTheJournalAndReplaceOneAnother() {
        for (int i = 0; i < 500; i++) {
            rig.put(tablet, "key" + i % 10, "value" + i);
        }
        rig.scheduler.runFor(Duration.ofMinutes(3));

        assertThat(rig.blobs(Channel.JOURNAL))
                .as("the entry that names the checkpoint")
                .hasSize(1);
        assertThat(rig.blobs(Channel.CHECKPOINTS))
                .extracting(BlobId::position)
                .containsOnly(rig.blobs(Channel.CHECKPOINTS).last().position());
        Map<String, String> expected = contents(tablet);
        assertThat(contents(rig.boot())).hasSize(10).isEqualTo(expected);
    }

    /** The change stands for one that blocks in the table: the simulation goes on while it has not returned. */
    @Test
    void saysThatItIsStuckAndEndsThoughAChangeNeverReturns() {
        Tablet stuck = rig.boot();
        List<Boolean> seen = new ArrayList<>();
        AtomicReference<CompletableFuture<?>> blocked = new AtomicReference<>();
        blocked.set(stuck.change(_ -> {
            CompletableFuture<String> behind = TabletRig.startPut(stuck, "key", "value");
            rig.scheduler.runFor(Duration.ofSeconds(31));
            seen.add(stuck.isStalled());
            stuck.stop("its table is moving");
            rig.scheduler.runFor(Duration.ofSeconds(1));
            return seen.addAll(List.of(
                    stuck.ended().isDone(),
                    blocked.get().isCompletedExceptionally(),
                    behind.isCompletedExceptionally(),
                    !stuck.closed().isDone()));
        }));

        rig.scheduler.await(stuck.closed());

        assertThat(seen).containsExactly(true, true, true, true, true);
    }

    @Test
    void freshBytesKeepTheirEntryInTheJournalUntilTheyAreFlushed() {
        Bytes small = Bytes.utf8("a small object");
        long address = rig.scheduler.await(tablet.change(change -> change.addFresh(small)));
        for (int i = 0; i < 100; i++) {
            rig.put(tablet, "key", "value" + i);
        }
        rig.scheduler.runFor(Duration.ofMinutes(3));
        Tablet second = rig.boot();
        assertThat(second.fresh().find(address, small.length())).isEqualTo(small);

        rig.scheduler.await(second.change(change -> {
            change.markFlushed(address, address + small.length());
            return address;
        }));
        Tablet third = rig.boot();
        assertThat(third.fresh().unflushedBytes()).isZero();
        long next = rig.scheduler.await(third.change(change -> change.addFresh(small)));
        assertThat(next).isEqualTo(address + small.length());
    }
}
