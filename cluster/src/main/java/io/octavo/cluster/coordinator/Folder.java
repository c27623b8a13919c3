package io.octavo.cluster.coordinator;

import io.octavo.cluster.map.DiskEntry;
import io.octavo.storage.bytes.FormatException;
import io.octavo.storage.disk.DiskFolder;
import io.octavo.storage.disk.FolderContents;
import io.octavo.storage.label.DiskLabel;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** A path that was given as a disk, locked. */
record Folder(Path path, DiskFolder place) {
    Optional<DiskLabel> label() {
        return place.contents() instanceof FolderContents.Labelled(DiskLabel label)
                ? Optional.of(label)
                : Optional.empty();
    }

    boolean isBlank() {
        return place.contents() instanceof FolderContents.Blank;
    }

    boolean holds(DiskEntry disk) {
        return label().filter(label -> label.disk().equals(disk.id()) && label.incarnation() == disk.incarnation())
                .isPresent();
    }

    /** The map in the label. A label that has passed its checksum and still cannot be read is from a later release. */
    MapCopy copy() {
        try {
            return MapCopy.decode(label().orElseThrow().map());
        } catch (FormatException unknown) {
            throw new StartRefusedException(
                    "Cannot read the label of %s (%s): run the release of Octavo that wrote it, or a later one"
                            .formatted(path, unknown.getMessage()),
                    unknown);
        }
    }

    CompletableFuture<Void> write(MapCopy copy) {
        return place.replaceMap(copy.encode());
    }

    /** What is here, to follow the path in a sentence. */
    String condition() {
        return switch (place.contents()) {
            case FolderContents.Blank blank -> blank.missing() ? "does not exist" : "is empty";
            case FolderContents.Damaged damaged -> "is damaged (" + damaged.reason() + ")";
            case FolderContents.Foreign foreign ->
                "holds files that are not Octavo's (" + String.join(", ", foreign.names()) + ")";
            case FolderContents.Busy _ -> "is in use by another process";
            case FolderContents.Labelled labelled ->
                "holds disk " + labelled.label().disk();
        };
    }
}
