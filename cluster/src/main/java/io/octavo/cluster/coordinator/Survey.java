package io.octavo.cluster.coordinator;

import io.octavo.cluster.erasure.Species;
import io.octavo.cluster.map.ClusterMap;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.cluster.map.GroupEntry;
import io.octavo.storage.disk.FolderContents;
import io.octavo.storage.label.DiskLabel;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What the labels of the given folders say, once they are known to be of one store at most. It only reads. */
final class Survey {
    private final List<Folder> folders;
    private final List<MapCopy> copies;

    private Survey(List<Folder> folders) {
        this.folders = folders;
        this.copies = labelled().stream().map(Folder::copy).toList();
    }

    /** Refuses folders that must not be used together, or at all. */
    static Survey of(List<Folder> folders) {
        for (Folder folder : folders) {
            switch (folder.place().contents()) {
                case FolderContents.Busy _ -> throw refusal(folder, "stop that process, or give other folders");
                case FolderContents.Foreign _ -> throw refusal(folder, "give an empty folder, or move them away");
                case FolderContents.Blank _, FolderContents.Damaged _, FolderContents.Labelled _ -> {}
            }
        }
        Survey survey = new Survey(folders);
        survey.requireOneStore();
        survey.requireNoCopies();
        return survey;
    }

    List<Folder> folders() {
        return folders;
    }

    List<Folder> labelled() {
        return folders.stream().filter(folder -> folder.label().isPresent()).toList();
    }

    /** Empty if no folder has a label. */
    Optional<ClusterMap> newestMap() {
        return copies.stream().max(MapCopy.AGE).map(MapCopy::map);
    }

    /** Whether a label shows that the making of the store was finished. */
    boolean showsAStart() {
        return copies.stream().anyMatch(copy -> copy.promised() > 0);
    }

    Optional<Folder> folderOf(DiskEntry disk) {
        return folders.stream().filter(folder -> folder.holds(disk)).findFirst();
    }

    /** The folder that stands where a disk was last seen, unless it is another disk of the map. */
    Optional<Folder> folderInPlaceOf(DiskEntry disk, ClusterMap map) {
        return folders.stream()
                .filter(folder -> folder.path().toString().equals(disk.path()))
                .filter(folder -> map.disks().stream().noneMatch(folder::holds))
                .findFirst();
    }

    /** Why a disk was not found, to follow its last known path in a sentence. */
    String absenceOf(DiskEntry disk, ClusterMap map) {
        return folderInPlaceOf(disk, map)
                .map(Folder::condition)
                .orElse("held disk " + disk.id() + ", which is not among the given folders");
    }

    void requireSpecies(@Nullable Species asked) {
        List<Species> used = newestMap().stream()
                .flatMap(map -> map.groups().stream())
                .map(GroupEntry::species)
                .toList();
        if (asked != null && !used.isEmpty() && !used.contains(asked)) {
            throw new StartRefusedException(
                    "The store uses %s, not %s: leave out --erasure, or give empty folders for a new store"
                            .formatted(used.getFirst(), asked));
        }
    }

    static StartRefusedException refusal(Folder folder, String advice) {
        return new StartRefusedException(folder.path() + " " + folder.condition() + ": " + advice);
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
        for (List<Folder> same : labelledBy(DiskLabel::disk)) {
            if (same.size() > 1) {
                throw new StartRefusedException(
                        "%s and %s are the same disk, or one is a copy of the other: give only the one that was last in use"
                                .formatted(same.get(0).path(), same.get(1).path()));
            }
        }
    }

    private <K> Collection<List<Folder>> labelledBy(Function<DiskLabel, K> key) {
        return labelled().stream()
                .collect(Collectors.groupingBy(
                        folder -> key.apply(folder.label().orElseThrow()), LinkedHashMap::new, Collectors.toList()))
                .values();
    }
}
