package io.octavo.cluster.coordinator;

import io.octavo.cluster.coordinator.StoreStatus.DiskReport;
import io.octavo.cluster.disks.Folder;
import io.octavo.cluster.disks.MapCopy;
import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.cluster.map.NodeId;
import io.octavo.storage.bytes.FormatException;
import io.octavo.storage.disk.FolderContents;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.label.DiskLabel;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the labels of the given folders say, once they are known to be of one store at most. */
final class Survey {
    private final List<Folder> folders;
    private final StoreOptions options;

    private Survey(List<Folder> folders, StoreOptions options) {
        this.folders = List.copyOf(folders);
        this.options = options;
    }

    /** Refuses folders that must not be used together, or at all, and options that contradict their store. */
    static Survey of(List<Folder> folders, StoreOptions options) {
        Survey survey = new Survey(folders, options);
        survey.requireOneStore();
        survey.requireOneNode();
        survey.requireNoCopies();
        folders.forEach(survey::requireOurs);
        survey.newestMap().ifPresent(map -> {
            survey.requireSpecies(map);
            options.requireKey(map.store(), map.keyCheck());
        });
        return survey;
    }

    List<Folder> folders() {
        return folders;
    }

    List<Folder> labelled() {
        return folders.stream().filter(folder -> folder.label().isPresent()).toList();
    }

    /** Empty if no label has a map. */
    Optional<ClusterMap> newestMap() {
        return newestCopy().map(MapCopy::map);
    }

    /** That map, with the highest promise that any label has made. */
    Optional<MapCopy> newestCopy() {
        long promised = copies().mapToLong(MapCopy::promised).max().orElse(0);
        return copies().max(MapCopy.AGE).map(copy -> new MapCopy(promised, copy.term(), copy.map()));
    }

    /** The node whose disks these are. */
    NodeId node() {
        return labelled().stream()
                .map(folder -> NodeId.of(folder.label().orElseThrow().disk()))
                .findFirst()
                .orElse(NodeId.FIRST);
    }

    /** What the labels of a map's disks hold. */
    Map<DiskId, MapCopy> copiesOf(ClusterMap map) {
        Map<DiskId, MapCopy> copies = new HashMap<>();
        map.disks()
                .forEach(disk -> folderOf(disk).flatMap(Survey::copyIn).ifPresent(copy -> copies.put(disk.id(), copy)));
        return copies;
    }

    /** Whether a label shows that the making of the store was finished. */
    boolean showsAStart() {
        return copies().anyMatch(copy -> copy.promised() > 0);
    }

    Optional<Folder> folderOf(DiskEntry disk) {
        return folders.stream().filter(folder -> folder.holds(disk)).findFirst();
    }

    /** The folder that stands where a disk was last seen, unless it is another disk of the map. */
    Optional<Folder> folderInPlaceOf(DiskEntry disk, ClusterMap map) {
        return folders.stream()
                .filter(folder -> folder.path().equals(disk.path()))
                .filter(folder -> map.disks().stream().noneMatch(other -> !other.equals(disk) && folder.holds(other)))
                .findFirst();
    }

    /** Why a disk was not found, to follow its last known path in a sentence. */
    String absenceOf(DiskEntry disk, ClusterMap map) {
        return folderInPlaceOf(disk, map)
                .map(folder -> folder.conditionInPlaceOf(disk))
                .orElse("held disk " + disk.id() + ", which is not "
                        + (disk.site().added() ? "there" : "among the given folders"));
    }

    /** The folders that hold no disk of the map, and stand in for none. */
    List<DiskReport> unusedBy(ClusterMap map, NodeId node) {
        return folders.stream()
                .filter(folder -> map.disks().stream()
                        .noneMatch(disk -> folderOf(disk)
                                .or(() -> folderInPlaceOf(disk, map))
                                .equals(Optional.of(folder))))
                .map(folder -> DiskReport.unopened(
                        node,
                        folder.path(),
                        StoreStatus.DiskState.UNUSED,
                        folder.condition() + " and is no disk of this store; 'octavo disk add' makes it one",
                        0))
                .toList();
    }

    /** Whether a folder is blank, or will be once it has been erased as asked. */
    boolean isFree(Folder folder) {
        return folder.isBlank() || isErasable(folder);
    }

    void eraseUnknownVolumes() {
        folders.stream()
                .filter(this::isErasable)
                .forEach(folder -> folder.place().erase());
    }

    static StartRefusedException refusal(Folder folder, String advice) {
        return new StartRefusedException(folder.path() + " " + folder.condition() + ": " + advice);
    }

    /** Not a volume that is labelled or damaged, so the flag may stay in a service's command line. */
    private boolean isErasable(Folder folder) {
        return folder.place().isVolume()
                && folder.place().contents() instanceof FolderContents.Foreign
                && options.erasable().contains(folder.path());
    }

    /** Anything else at all where a disk was is just a failed disk. */
    private void requireOurs(Folder folder) {
        if (folder.place().contents() instanceof FolderContents.Busy) {
            throw refusal(folder, "stop that process, or give other folders");
        }
        if (folder.place().contents() instanceof FolderContents.Newer) {
            throw refusal(folder, "run the release of Octavo that wrote it, or a later one");
        }
        boolean standsIn = showsAStart()
                && newestMap().orElseThrow().disksOf(node()).stream()
                        .anyMatch(disk -> disk.path().equals(folder.path()));
        if (folder.place().contents() instanceof FolderContents.Foreign && !standsIn && !isErasable(folder)) {
            throw refusal(
                    folder,
                    folder.place().isVolume()
                            ? "pass --format " + folder.path() + " to erase all that is on it"
                            : "give an empty folder, or move them away");
        }
    }

    private void requireSpecies(ClusterMap map) {
        Species asked = options.species();
        if (asked != null
                && !map.groups().isEmpty()
                && map.groups().stream().noneMatch(group -> group.species() == asked)) {
            throw new StartRefusedException(
                    "The store uses %s, not %s: leave out --erasure; 'octavo disk reencode' changes it while the store runs"
                            .formatted(map.species(), asked));
        }
    }

    private void requireOneNode() {
        List<List<Folder>> nodes = List.copyOf(labelledBy(label -> label.disk().node()));
        if (nodes.size() > 1) {
            throw new StartRefusedException("%s belongs to another node than %s: give the disks of one node only"
                    .formatted(
                            nodes.get(1).getFirst().path(),
                            nodes.getFirst().getFirst().path()));
        }
    }

    private void requireOneStore() {
        List<List<Folder>> stores = labelledBy(DiskLabel::store).stream()
                .sorted(Comparator.<List<Folder>>comparingInt(List::size).reversed())
                .toList();
        if (stores.size() > 1) {
            throw new StartRefusedException("%s belongs to another store than %s: give the disks of one store only"
                    .formatted(
                            stores.get(1).getFirst().path(),
                            stores.getFirst().getFirst().path()));
        }
    }

    private void requireNoCopies() {
        for (List<Folder> same : labelledBy(DiskLabel::incarnation)) {
            if (same.size() > 1) {
                throw new StartRefusedException(
                        "%s and %s are the same disk, or one is a copy of the other: give only the one that was last in use"
                                .formatted(same.get(0).path(), same.get(1).path()));
            }
        }
    }

    private Stream<MapCopy> copies() {
        return folders.stream().flatMap(folder -> copyIn(folder).stream());
    }

    /** A label that has passed its checksum and still cannot be read is from a later release. */
    private static Optional<MapCopy> copyIn(Folder folder) {
        try {
            return folder.copy();
        } catch (FormatException unknown) {
            throw new StartRefusedException(
                    "Cannot read the label of %s (%s): run the release of Octavo that wrote it, or a later one"
                            .formatted(folder.path(), unknown.getMessage()),
                    unknown);
        }
    }

    private <K> Collection<List<Folder>> labelledBy(Function<DiskLabel, K> key) {
        return labelled().stream()
                .collect(Collectors.groupingBy(
                        folder -> key.apply(folder.label().orElseThrow()), LinkedHashMap::new, Collectors.toList()))
                .values();
    }
}
