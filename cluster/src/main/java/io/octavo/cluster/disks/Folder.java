package io.octavo.cluster.disks;

import io.octavo.cluster.map.DiskEntry;
import io.octavo.storage.blob.StorageException;
import io.octavo.storage.disk.DiskFolder;
import io.octavo.storage.disk.FolderContents;
import io.octavo.storage.label.DiskId;
import io.octavo.storage.label.DiskLabel;
import java.nio.file.Path;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;

/**
 * A path that is or may become a disk, locked.
 *
 * @param mount where its filesystem was mounted when it was locked
 */
public record Folder(Path path, DiskFolder place, String mount) {
    public Optional<DiskLabel> label() {
        return place.contents() instanceof FolderContents.Labelled(DiskLabel label)
                ? Optional.of(label)
                : Optional.empty();
    }

    public boolean isBlank() {
        return place.contents() instanceof FolderContents.Blank;
    }

    public boolean holds(DiskEntry disk) {
        return label().filter(label -> label.disk().equals(disk.id()) && label.incarnation() == disk.incarnation())
                .isPresent();
    }

    public DiskEntry.Site site(boolean added) {
        return new DiskEntry.Site(path.toString(), mount, place.isVolume(), added);
    }

    /** The map in the label. A salvaged disk may have none. */
    public Optional<MapCopy> copy() {
        return label().map(DiskLabel::map).filter(map -> !map.isEmpty()).map(MapCopy::decode);
    }

    public CompletableFuture<Void> write(MapCopy copy) {
        return place.replaceMap(copy.encode());
    }

    /** What is here, to follow the path in a sentence. */
    public String condition() {
        return switch (place.contents()) {
            case FolderContents.Blank blank -> blank.missing() ? "does not exist" : "is empty";
            case FolderContents.Damaged damaged -> "is damaged (" + damaged.reason() + ")";
            case FolderContents.Newer newer -> "cannot be read (" + newer.reason() + ")";
            case FolderContents.Foreign foreign ->
                "holds %s not Octavo's (%s)"
                        .formatted(
                                place.isVolume() ? "data that is" : "files that are",
                                String.join(", ", foreign.names()));
            case FolderContents.Busy _ -> "is in use by another process";
            case FolderContents.Labelled labelled ->
                "holds a disk that was labelled " + labelled.label().disk();
        };
    }

    /** The same, for a folder that stands where a disk was. */
    public String conditionInPlaceOf(DiskEntry disk) {
        boolean unmounted = isBlank()
                && !mount.equals(disk.site().mount())
                && !disk.site().mount().isEmpty();
        return condition()
                + (unmounted
                        ? ", and the filesystem that held it is not mounted at "
                                + disk.site().mount()
                        : "");
    }

    /** Whether this is the kind of place that a disk had, on a filesystem mounted where that one's was. */
    boolean isAt(DiskEntry.Site site) {
        return mount.equals(site.mount()) && place.isVolume() == site.volume();
    }

    /** Whether this is labelled as that disk and has no slots: it was drained, or the map never came to know of it. Blocks. */
    boolean isUnusedLabelOf(UUID store, DiskId id) {
        try {
            return label().filter(label ->
                                    label.store().equals(store) && label.disk().equals(id))
                            .isPresent()
                    && place.inspect(false).roster().slots().isEmpty();
        } catch (StorageException _) {
            return false;
        }
    }
}
