package io.octavo.cluster.disks;

import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.cluster.map.DiskFacts;
import io.octavo.cluster.map.NodeId;
import io.octavo.storage.async.Futures;
import io.octavo.storage.label.DiskId;
import java.util.Collection;
import java.util.Collections;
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
    private final NodeId node;
    private final Map<DiskId, Bay> bays = new ConcurrentSkipListMap<>();

    public LocalDisks(DiskServices services, UUID store, NodeId node) {
        this.node = node;
        this.services = services;
        this.store = store;
    }

    public UUID store() {
        return store;
    }

    public NodeId node() {
        return node;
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
        map.disksOf(node)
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

    /** Has each disk make sure that it is still there. It never fails, but a disk that hangs holds it up. */
    public CompletableFuture<?> probe() {
        return CompletableFuture.allOf(bays.values().stream().map(Bay::probe).toArray(CompletableFuture<?>[]::new));
    }

    public List<DiskPulse> pulses() {
        Map<String, Long> foldersOnDevice = bays.values().stream()
                .flatMap(bay -> bay.serving().stream())
                .filter(open -> !open.folder().place().isVolume())
                .collect(Collectors.groupingBy(OpenDisk::device, Collectors.counting()));
        return bays.values().stream()
                .map(bay -> bay.serving()
                        .map(open -> DiskPulse.ofServing(
                                bay,
                                open,
                                open.folder().place().isVolume() ? 1 : foldersOnDevice.getOrDefault(open.device(), 1L)))
                        .orElseGet(() -> DiskPulse.ofIdle(
                                bay.entry().id(),
                                bay.condition() == DiskFacts.Condition.DEAD,
                                bay.trouble(),
                                bay.isReleased())))
                .toList();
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
}
