package io.octavo.cluster.disks;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.octavo.cluster.map.ClusterMap;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.disk.Disk;
import io.octavo.storage.disk.DiskOptions;
import io.octavo.storage.disk.FolderContents;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.table.Tables;
import io.octavo.storage.vdisk.VDisk;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;

/**
 * What it takes to open and make disks.
 *
 * @param random draws the ids of stores and disks, so outside a simulation it must be a secure one
 * @param deadAfter how long a disk may be out of service before others take its place
 * @param route the way from a group to a slot of the disk at a path
 */
public record DiskServices(
        Places places,
        Tables tables,
        DiskOptions options,
        Scheduler scheduler,
        RandomGenerator random,
        Duration deadAfter,
        BiFunction<Path, VDisk, VDisk> route) {
    /** For groups that reach their slots directly. */
    public DiskServices(
            Places places,
            Tables tables,
            DiskOptions options,
            Scheduler scheduler,
            RandomGenerator random,
            Duration deadAfter) {
        this(places, tables, options, scheduler, random, deadAfter, (_, slot) -> slot);
    }
    /** Blocks. */
    public Folder lock(Path path) {
        return new Folder(path, places.lock(path), places.mountOf(path));
    }

    /** Blocks. */
    OpenDisk open(Folder folder) {
        Disk disk = folder.place().open(tables, options);
        return new OpenDisk(
                folder,
                disk,
                places.deviceOf(folder.path()),
                slot -> route.apply(folder.path(), slot),
                scheduler,
                random.nextLong());
    }

    /**
     * Makes a place an empty disk of a store, and opens it.
     *
     * @param erase whether a volume that holds something may be erased; none that holds another disk of the map ever is
     */
    CompletableFuture<OpenDisk> prepare(Path path, DiskId id, MapCopy map, boolean erase) {
        return CompletableFuture.supplyAsync(() -> lock(path), scheduler).thenCompose(folder -> {
            try {
                if (!folder.isUnusedLabelOf(map.map().store(), id)) {
                    clear(folder, id, map.map(), erase);
                    folder.place().format(map.map().store(), id, map.encode(), random);
                }
                return completedFuture(open(folder));
            } catch (RuntimeException failure) {
                return folder.place().close().thenCompose(_ -> CompletableFuture.failedFuture(failure));
            }
        });
    }

    private static void clear(Folder folder, DiskId id, ClusterMap map, boolean erase) {
        if (folder.isBlank()) {
            return;
        }
        boolean inUse = folder.place().contents() instanceof FolderContents.Busy
                || map.disks().stream()
                        .anyMatch(disk -> folder.holds(disk) && !disk.id().equals(id));
        if (!inUse && erase && folder.place().isVolume()) {
            folder.place().erase();
            return;
        }
        String advice = inUse
                ? "give another path"
                : folder.place().isVolume()
                        ? "pass --format to erase all that is on it"
                        : "empty it, or give another folder";
        throw new DiskRefusedException(folder.path() + " " + folder.condition() + ": " + advice);
    }
}
