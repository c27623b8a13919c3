package io.octavo.cluster.group;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.quorum.Cells;
import io.octavo.cluster.quorum.Oracle;
import io.octavo.storage.blob.BlobId;
import io.octavo.storage.blob.Channel;
import io.octavo.storage.blob.CrcMode;
import io.octavo.storage.blob.Fault;
import io.octavo.storage.blob.Position;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.sim.SimulatedScheduler;
import io.octavo.storage.vdisk.Marks;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A simulated group, with the steps that the proxy's tests share. */
final class Rig {
    static final TabletId TABLET = new TabletId(7);
    static final Marks.Fence FENCE = new Marks.Fence(TABLET, 2);

    /** A blob and its bytes. */
    record Sample(BlobRef ref, Bytes data) {
        BlobId id() {
            return ref.id();
        }
    }

    final SimulatedScheduler scheduler;
    final MemoryGroup group;
    final GroupProxy store;
    final Species species;
    private int step;

    Rig() {
        this(Species.BLOCK_4_2, 1);
    }

    Rig(Species species, long seed) {
        this(species, species.width(), seed);
    }

    Rig(Species species, int disks, long seed) {
        this.species = species;
        scheduler = new SimulatedScheduler(seed);
        group = new MemoryGroup(species, disks, scheduler);
        store = group.store();
    }

    /** Every set of positions that the species can lose, and to which no other can be added. */
    static List<List<Integer>> toleratedLosses(Species species) {
        return Oracle.worstLosses(species).stream()
                .map(bits -> IntStream.range(0, species.width())
                        .filter(position -> (bits & (1 << position)) != 0)
                        .boxed()
                        .toList())
                .toList();
    }

    Sample sample(int size) {
        return sample(size, CrcMode.NONE);
    }

    Sample sample(int size, CrcMode crcMode) {
        byte[] data = new byte[size];
        scheduler.random().nextBytes(data);
        BlobId id = new BlobId(TABLET, Channel.JOURNAL, new Position(1, ++step), 0, crcMode, size, 0);
        return new Sample(new BlobRef(id, MemoryGroup.ID), Bytes.wrap(data));
    }

    Sample put(Sample sample) {
        scheduler.await(store.put(sample.ref, sample.data));
        scheduler.runUntilIdle();
        return sample;
    }

    Bytes get(Sample sample) {
        return get(sample, 0, sample.data.length());
    }

    Bytes get(Sample sample, int offset, int length) {
        return Bytes.concat(scheduler.await(store.get(sample.ref, offset, length)));
    }

    GroupCare care() {
        return store.care(MemoryGroup.ID);
    }

    Backlog backlog() {
        return care().backlog();
    }

    Optional<Bytes> recover(Sample sample) {
        return scheduler.await(store.recover(sample.ref, FENCE));
    }

    List<BlobId> discover() {
        return scheduler.await(store.discover(MemoryGroup.ID, FENCE));
    }

    MemoryVDisk disk(Sample sample, int position) {
        return group.diskAt(sample.id(), position);
    }

    /** The members at some positions, one bit each. */
    int members(Sample sample, List<Integer> positions) {
        return positions.stream()
                .mapToInt(position -> 1 << group.disks().indexOf(disk(sample, position)))
                .sum();
    }

    /** Leaves one part on one disk, as a writer that died might have. */
    void plant(Sample sample, int position, int part) {
        Bytes data = MemoryGroup.CODEC.split(species, sample.data).get(part);
        disk(sample, position).plant(PartFormat.id(sample.id(), part), data);
    }

    Cells held(Sample sample) {
        Cells held = Cells.NONE;
        for (int position = 0; position < species.width(); position++) {
            for (BlobId part : disk(sample, position).parts().keySet()) {
                held = part.whole().equals(sample.id()) ? held.with(position, part.part() - 1) : held;
            }
        }
        return held;
    }

    Duration timeOf(Runnable action) {
        long start = scheduler.nanoTime();
        action.run();
        return Duration.ofNanos(scheduler.nanoTime() - start);
    }

    static void assertFails(Fault fault, Runnable action) {
        assertThatThrownBy(action::run)
                .isInstanceOfSatisfying(
                        StorageException.class,
                        failure -> assertThat(failure.fault())
                                .as(failure.getMessage())
                                .isEqualTo(fault));
    }
}
