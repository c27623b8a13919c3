package io.octavo.cluster.disks;

import io.octavo.storage.disk.DiskFolder;
import java.nio.file.Path;

/** How paths become disks. Every method may block. */
public interface Places {
    DiskFolder lock(Path path);

    /** Where the filesystem is mounted that holds this path, or would if it existed. */
    String mountOf(Path path);

    /** The same for all paths that would be lost together. */
    String deviceOf(Path path);
}
