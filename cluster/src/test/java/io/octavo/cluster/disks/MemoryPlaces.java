package io.octavo.cluster.disks;

import io.octavo.storage.async.Scheduler;
import io.octavo.storage.disk.DiskFolder;
import io.octavo.storage.sim.MemoryMedium;
import java.nio.file.Path;
import java.util.Map;

/** Media in memory, each a device of its own that is mounted at its path. */
public record MemoryPlaces(Map<Path, MemoryMedium> media, Scheduler scheduler) implements Places {
    @Override
    public DiskFolder lock(Path path) {
        return DiskFolder.lock(media.get(path), scheduler);
    }

    @Override
    public String mountOf(Path path) {
        return path.toString();
    }

    @Override
    public String deviceOf(Path path) {
        return path.toString();
    }
}
