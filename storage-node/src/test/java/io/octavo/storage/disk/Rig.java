package io.octavo.storage.disk;

import static io.octavo.storage.disk.Parts.DISK;
import static io.octavo.storage.disk.Parts.HIGHEST;
import static io.octavo.storage.disk.Parts.LOWEST;
import static io.octavo.storage.disk.Parts.MEMBER;
import static io.octavo.storage.disk.Parts.STORE;
import static io.octavo.storage.disk.Parts.contentOf;
import static io.octavo.storage.disk.Parts.present;
import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.storage.blob.BlobId;
import io.octavo.storage.bytes.Bytes;
import io.octavo.storage.engine.CompactionStep;
import io.octavo.storage.engine.ScrubStep;
import io.octavo.storage.segment.Block;
import io.octavo.storage.segment.SegmentFiles;
import io.octavo.storage.sim.MemoryDevice;
import io.octavo.storage.sim.MemoryMedium;
import io.octavo.storage.sim.MemoryTables;
import io.octavo.storage.sim.SimulatedScheduler;
import io.octavo.storage.vdisk.Inventory;
import io.octavo.storage.vdisk.PartAnswer;
import io.octavo.storage.vdisk.VDisk;
import io.octavo.storage.volume.VolumeMedium;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** A simulated disk with one VDisk, and the accidents that can befall it. */
final class Rig {
    final SimulatedScheduler scheduler;
    final MemoryTables tables = new MemoryTables();
    final MemoryMedium medium;

    /** If there is one, the disk is a volume on it, and the medium is unused. */
    private final MemoryDevice device;

    DiskFolder folder;
    Disk disk;
    VDisk vdisk;

    private final DiskOptions options;

    Rig() {
        this(1, DiskOptions.DEFAULT);
    }

    Rig(long seed, DiskOptions options) {
        this(seed, options, false);
    }

    Rig(long seed, DiskOptions options, boolean isVolume) {
        this.options = options;
        scheduler = new SimulatedScheduler(seed);
        medium = new MemoryMedium("disk", scheduler.random());
        device = isVolume ? new MemoryDevice(8 << 20, scheduler.random()) : null;
        lock();
        folder.format(STORE, DISK, Bytes.utf8("map"), scheduler.random());
        close();
        open();
        await(disk.create(0, MEMBER, false));
    }

    <T> T await(CompletableFuture<T> future) {
        return scheduler.await(future);
    }

    void lock() {
        folder = DiskFolder.lock(
                device == null ? medium : new VolumeMedium(device, Path.of("indexes"), scheduler.random()), scheduler);
    }

    void failAfter(long changes) {
        if (device == null) {
            medium.failAfter(changes);
        } else {
            device.failAfter(changes);
        }
    }

    void open() {
        lock();
        disk = folder.open(tables, options);
        vdisk = disk.vdisk(0, MEMBER);
    }

    void close() {
        await(folder.close());
    }

    void kill() {
        scheduler.crash();
        tables.crash();
        medium.killProcess();
        if (device != null) {
            device.killProcess();
        }
    }

    void cutPower() {
        kill();
        medium.cutPower();
        if (device != null) {
            device.cutPower();
        }
    }

    void reopenWithoutIndex() {
        close();
        tables.wipe();
        open();
    }

    CompletableFuture<Void> startPut(BlobId id) {
        return vdisk.put(id, contentOf(id), 1);
    }

    /** Puts the parts one by one, each in a batch of its own. */
    void put(BlobId... ids) {
        Stream.of(ids).forEach(id -> await(startPut(id)));
    }

    PartAnswer get(BlobId id) {
        return await(vdisk.get(id, 0, id.size()));
    }

    Inventory inventory() {
        return await(vdisk.list(LOWEST, HIGHEST, Integer.MAX_VALUE));
    }

    void compactFully() {
        for (int steps = 0; await(disk.compact()).outcome() != CompactionStep.Outcome.NOTHING_TO_DO; steps++) {
            assertThat(steps).as("steps of a compaction that should end").isLessThan(1000);
        }
    }

    List<BlobId> scrub() {
        List<BlobId> damaged = new ArrayList<>();
        for (ScrubStep.Bookmark at = ScrubStep.Bookmark.START; at != null; ) {
            ScrubStep step = await(disk.scrub(at));
            step.damaged().forEach(found -> damaged.add(found.part()));
            at = step.next();
        }
        return damaged;
    }

    void rotBlock(int segment, int block) {
        medium.rot(SegmentFiles.nameOf(segment), (long) block * Block.BYTES + 2000);
    }

    void assertPresent(BlobId... ids) {
        Stream.of(ids).forEach(id -> assertThat(get(id)).as("%s", id).isEqualTo(present(id)));
    }

    void assertUnknown(BlobId... ids) {
        Stream.of(ids).forEach(id -> assertThat(get(id)).as("%s", id).isInstanceOf(PartAnswer.Unknown.class));
    }

    void assertNeverHad(BlobId... ids) {
        Stream.of(ids).forEach(id -> assertThat(get(id)).as("%s", id).isInstanceOf(PartAnswer.NeverHad.class));
    }
}
