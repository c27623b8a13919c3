package io.octavo.cluster.coordinator;

import io.octavo.cluster.erasure.Species;
import io.octavo.storage.disk.DiskOptions;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the operator asks of a store.
 *
 * @param disks in any order
 * @param species null to let the number of disks decide, or to take an existing store as it is
 */
public record StoreOptions(List<Path> disks, @Nullable Species species, DiskOptions diskOptions) {
    public StoreOptions {
        disks = disks.stream().map(DiskPaths::absolute).toList();
    }

    public StoreOptions(List<Path> disks, @Nullable Species species) {
        this(disks, species, DiskOptions.DEFAULT);
    }
}
