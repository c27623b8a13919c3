package io.octavo.cluster.disks;

import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.cluster.map.DiskFacts;
import io.octavo.storage.async.Futures;
import io.octavo.storage.disk.DiskStatus;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.label.Slot;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Collectors;

/** The bays of this node: one for each disk of the map, and one for a disk that is being added. */
public final class LocalDisks {
    private final DiskServices services;
    private final UUID store;
    private final Map<DiskId, Bay> bays = new ConcurrentSkipListMap<>();

    public LocalDisks(DiskServices services, UUID store) {
        this.services = services;
        this.store = store;
    }

    /** In the order of their ids. */
    public Collection<Bay> all() {
        return Collections.unmodifiableCollection(bays.values());
    }

    public Optional<Bay> bay(DiskId id) {
        return Optional.ofNullable(bays.get(id));
    }

    public Optional<OpenDisk> serving(DiskId id) {
        return bay(id).flatMap(Bay::serving);
    }

    /** Makes an empty bay, which looks for its disk at the entry's path unless the operator has left that out. */
    public Bay addBay(DiskEntry entry, boolean watchesPath, String absence) {
        Bay bay = new Bay(services, store, entry, watchesPath, absence);
        bays.put(entry.id(), bay);
        return bay;
    }

    /** Opens a disk that was found at the start. If that fails, its bay says why. */
    public CompletableFuture<Void> open(DiskEntry entry, Folder folder) {
        return addBay(entry.with(folder.site(entry.site().added())), true, "is still being opened")
                .openFirst(folder);
    }

    /** Lets go of the bays whose disks a map does not have. */
    public CompletableFuture<?> retainThoseOf(ClusterMap map) {
        List<Bay> others = bays.values().stream()
                .filter(bay -> map.disk(bay.entry().id()).isEmpty())
                .toList();
        bays.values().removeAll(others);
        return Futures.inTurn(others, bay -> bay.stop().thenCompose(_ -> bay.release()));
    }

    public void follow(ClusterMap map) {
        map.disks()
                .forEach(disk -> bay(disk.id())
                        .orElseGet(() -> addBay(disk, true, "is not open"))
                        .follow(disk));
    }

    public void tick() {
        bays.values().forEach(Bay::tick);
    }

    public Optional<LabelWriter> labelOf(DiskEntry disk) {
        return bay(disk.id()).flatMap(bay -> bay.labelOf(disk));
    }

    public Map<DiskId, DiskFacts> facts() {
        Map<String, Long> foldersOnDevice = bays.values().stream()
                .flatMap(bay -> bay.serving().stream())
                .filter(open -> !open.folder().place().isVolume())
                .collect(Collectors.groupingBy(OpenDisk::device, Collectors.counting()));
        Map<DiskId, DiskFacts> facts = new HashMap<>();
        bays.forEach((id, bay) -> facts.put(
                id,
                bay.serving()
                        .map(open -> factsOf(
                                open,
                                bay.condition() == DiskFacts.Condition.SERVING
                                        ? DiskFacts.Condition.SERVING
                                        : DiskFacts.Condition.RECOVERING,
                                open.folder().place().isVolume() ? 1 : foldersOnDevice.getOrDefault(open.device(), 1L)))
                        .orElseGet(() -> new DiskFacts(
                                bay.condition() == DiskFacts.Condition.DEAD
                                        ? DiskFacts.Condition.DEAD
                                        : DiskFacts.Condition.DOWN,
                                0,
                                0,
                                0,
                                0))));
        return facts;
    }

    /** Whether two disks would be lost together. */
    public boolean shareDevice() {
        List<String> devices = bays.values().stream()
                .flatMap(bay -> bay.serving().stream())
                .map(OpenDisk::device)
                .toList();
        return Set.copyOf(devices).size() < devices.size();
    }

    /** Finishes the writes that are waiting. The labels stay writable. */
    public CompletableFuture<?> stop() {
        return CompletableFuture.allOf(bays.values().stream().map(Bay::stop).toArray(CompletableFuture<?>[]::new));
    }

    /** Gives up the locks. */
    public CompletableFuture<?> release() {
        return CompletableFuture.allOf(bays.values().stream().map(Bay::release).toArray(CompletableFuture<?>[]::new));
    }

    private static DiskFacts factsOf(OpenDisk open, DiskFacts.Condition condition, long sharers) {
        DiskStatus status = open.disk().status();
        int lastSlot = open.disk().slots().stream().mapToInt(Slot::number).max().orElse(0);
        return new DiskFacts(
                condition, status.capacityBytes() / sharers, status.usedBytes(), status.freeBytes(), lastSlot);
    }
}
