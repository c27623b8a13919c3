package io.octavo.storage.disk;

import io.octavo.storage.label.Doubt;
import org.jspecify.annotations.Nullable;

/**
 * A disk at one moment.
 *
 * @param outage why the disk is out of service, or null if it is in service
 * @param usedBytes the size of its segments
 * @param garbageBytes how much of that compaction could give back
 * @param freeBytes how much more data it takes, as of its last write or probe; disks on one device share this
 */
public record DiskStatus(
        @Nullable String outage, Doubt doubt, long capacityBytes, long usedBytes, long garbageBytes, long freeBytes) {
    public boolean inService() {
        return outage == null;
    }
}
