package io.octavo.cluster.node;

import io.octavo.cluster.disks.LocalDisks;
import io.octavo.cluster.disks.OpenDisk;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.cluster.map.NodeId;
import io.octavo.storage.disk.DiskFolder;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Where a store's caches are: the folder that was asked for, or one on a disk for as long as that disk is sound. */
final class StateFolder {
    private final NodeOptions options;
    private final LocalDisks disks;
    private final Set<Path> cleared = new HashSet<>();
    private @Nullable OpenDisk host;

    StateFolder(NodeOptions options, LocalDisks disks) {
        this.options = options;
        this.disks = disks;
    }

    /** The places on other disks where the caches may have been, each given once. They hold metadata in clear. */
    synchronized List<Path> takeLeftovers() {
        Path current = get();
        cleared.remove(current);
        return disks.all().stream()
                .filter(bay -> bay.serving().isPresent() || bay.entry().standing() == DiskEntry.Standing.RETIRED)
                .filter(bay -> !bay.entry().site().volume())
                .map(bay -> bay.entry().path().resolve(DiskFolder.STATE_FOLDER))
                .filter(folder -> !current.startsWith(folder)
                        && !options.stateApartFromDisks().startsWith(folder)
                        && cleared.add(folder))
                .toList();
    }

    synchronized Path get() {
        if (options.stateFolder() == null) {
            List<OpenDisk> sound = disks.all().stream()
                    .filter(bay -> bay.entry().standing() == DiskEntry.Standing.MEMBER)
                    .flatMap(bay -> bay.serving().stream())
                    .filter(open -> !open.folder().place().isVolume())
                    .toList();
            if (!sound.contains(host)) {
                host = sound.isEmpty() ? null : sound.getFirst();
            }
        }
        return host != null
                ? host.folder().path().resolve(DiskFolder.STATE_FOLDER)
                : options.stateApartFromDisks()
                        .resolve(disks.store() + (disks.node().equals(NodeId.FIRST) ? "" : "-" + disks.node()));
    }
}
