package io.octavo.cluster.node;

import io.octavo.cluster.coordinator.Coordinator;
import io.octavo.cluster.disks.OpenDisk;
import io.octavo.cluster.map.DiskEntry;
import io.octavo.storage.disk.DiskFolder;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a store's caches are: the folder that was asked for, or one on a disk for as long as that disk is sound. */
final class StateFolder {
    private final NodeOptions options;
    private final Coordinator coordinator;
    private @Nullable OpenDisk host;

    StateFolder(NodeOptions options, Coordinator coordinator) {
        this.options = options;
        this.coordinator = coordinator;
    }

    synchronized Path get() {
        if (options.stateFolder() == null) {
            List<OpenDisk> sound = coordinator.disks().all().stream()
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
                        .resolve(coordinator.map().store().toString());
    }
}
