package io.octavo.cluster.disks;

import io.octavo.storage.async.Scheduler;
import io.octavo.storage.disk.DiskFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The folders, files and block devices of this machine.
 *
 * @param volumeIndexes where volumes keep their indexes
 */
public record FilePlaces(Path volumeIndexes, Scheduler scheduler) implements Places {
    @Override
    public DiskFolder lock(Path path) {
        return DiskFolder.lock(path, volumeIndexes, scheduler);
    }

    @Override
    public String mountOf(Path path) {
        Path top = DiskPaths.resolved(path);
        for (Path parent = top.getParent(); parent != null; parent = top.getParent()) {
            if (Files.exists(top) && !attribute(top, "unix:dev").equals(attribute(parent, "unix:dev"))) {
                break;
            }
            top = parent;
        }
        return top.toString();
    }

    @Override
    public String deviceOf(Path path) {
        String device = attribute(path, "unix:rdev");
        return device.equals("0") ? attribute(path, "unix:dev") : device;
    }

    /** Where devices cannot be told apart, all paths count as sharing one. */
    private static String attribute(Path path, String name) {
        try {
            return Files.getAttribute(path, name).toString();
        } catch (IOException | UnsupportedOperationException _) {
            return "";
        }
    }
}
