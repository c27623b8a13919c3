package io.octavo.cluster.coordinator;

import static java.util.Objects.requireNonNull;

import io.octavo.cluster.coordinator.StoreStatus.DiskReport;
import io.octavo.cluster.coordinator.StoreStatus.DiskState;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.cluster.map.GroupEntry;
import io.octavo.cluster.map.SlotId;
import io.octavo.storage.async.Futures;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.disk.Disk;
import io.octavo.storage.disk.DiskFolder;
import io.octavo.storage.disk.DiskStatus;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.vdisk.VDisk;
import io.octavo.storage.vdisk.VDiskId;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The disks of the map as this node has found them: open, or out of service for a reason. */
final class LocalDisks {
    private record Open(Path path, Disk disk) {}

    private final Map<DiskId, Open> open = new ConcurrentHashMap<>();
    private final Map<DiskId, DiskReport> out = new ConcurrentHashMap<>();
    private final Set<DiskId> probing = ConcurrentHashMap.newKeySet();
    private final List<DiskReport> unused = new ArrayList<>();

    /** Matches folders to disks. It opens nothing yet. */
    LocalDisks(Survey survey, ClusterMap map) {
        List<Folder> others = new ArrayList<>(survey.folders());
        for (DiskEntry disk : map.disks()) {
            survey.folderOf(disk).ifPresentOrElse(others::remove, () -> {
                survey.folderInPlaceOf(disk, map).ifPresent(others::remove);
                putOut(disk.id(), Path.of(disk.path()), survey.absenceOf(disk, map));
            });
        }
        for (Folder folder : others) {
            String reason = folder.condition() + " and is no disk of this store";
            unused.add(DiskReport.unopened(folder.path(), DiskState.UNUSED, reason));
        }
    }

    /** Opens the disks that were found, all at once. One that cannot be opened is out of service. */
    void open(Survey survey, ClusterMap map, Function<DiskFolder, Disk> opener, Scheduler scheduler) {
        List<CompletableFuture<Void>> openings = new ArrayList<>();
        for (DiskEntry disk : map.disks()) {
            survey.folderOf(disk)
                    .ifPresent(folder ->
                            openings.add(CompletableFuture.runAsync(() -> open(disk.id(), folder, opener), scheduler)));
        }
        Futures.await(Futures.all(openings));
    }

    CompletableFuture<?> createVDisks(ClusterMap map) {
        List<CompletableFuture<Void>> creations = new ArrayList<>();
        for (GroupEntry group : map.groups()) {
            for (int member = 0; member < group.slots().size(); member++) {
                SlotId slot = group.slots().get(member);
                creations.add(
                        requireNonNull(open.get(slot.disk())).disk.create(slot.number(), group.member(member), false));
            }
        }
        return Futures.all(creations);
    }

    /** Null if the disk is out of service. */
    @Nullable
    VDisk vdisk(SlotId slot, VDiskId id) {
        Open found = open.get(slot.disk());
        return found != null && found.disk.status().inService() ? found.disk.vdisk(slot.number(), id) : null;
    }

    /** The disks that were not found or could not be opened. */
    Map<DiskId, DiskReport> unopened() {
        return new TreeMap<>(out);
    }

    /** Every disk of the map, in the order of their ids. */
    Map<DiskId, DiskReport> reports() {
        Map<DiskId, DiskReport> reports = new TreeMap<>(out);
        open.forEach((id, found) -> reports.put(id, report(found.path, found.disk.status())));
        return reports;
    }

    List<DiskReport> unused() {
        return List.copyOf(unused);
    }

    List<Path> openPaths() {
        return open.values().stream().map(Open::path).toList();
    }

    /** Has each disk check that its folder is still there, unless its last check is still waiting. */
    void probe(Runnable onOutage) {
        open.forEach((id, found) -> {
            if (probing.add(id)) {
                Futures.onOutcome(found.disk.probe(), _ -> probing.remove(id), _ -> {
                    if (found.disk.status().inService()) {
                        probing.remove(id);
                    } else {
                        onOutage.run();
                    }
                });
            }
        });
    }

    /** Finishes the writes that are waiting. The labels stay writable. */
    CompletableFuture<?> close() {
        return Futures.all(
                open.values().stream().map(found -> found.disk.close()).toList());
    }

    private void open(DiskId id, Folder folder, Function<DiskFolder, Disk> opener) {
        try {
            open.put(id, new Open(folder.path(), opener.apply(folder.place())));
        } catch (StorageException failure) {
            Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
            putOut(id, folder.path(), "cannot be opened (" + cause + ")");
        }
    }

    private void putOut(DiskId id, Path path, String reason) {
        out.put(id, DiskReport.unopened(path, DiskState.OUT_OF_SERVICE, reason));
    }

    private static DiskReport report(Path path, DiskStatus status) {
        DiskState state = !status.inService()
                ? DiskState.OUT_OF_SERVICE
                : status.doubt().any() ? DiskState.DAMAGED : DiskState.IN_SERVICE;
        String reason = switch (state) {
            case OUT_OF_SERVICE -> "has failed (" + status.outage() + ")";
            case DAMAGED -> "has lost some of what it held";
            case IN_SERVICE, UNUSED -> "";
        };
        return new DiskReport(path, state, reason, status.capacityBytes(), status.usedBytes(), status.freeBytes());
    }
}
