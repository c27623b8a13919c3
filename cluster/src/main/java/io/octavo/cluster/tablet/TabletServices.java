package io.octavo.cluster.tablet;

import io.octavo.cluster.background.Background;
import io.octavo.cluster.group.BlobStore;
import io.octavo.storage.async.Scheduler;
import io.octavo.storage.blob.TabletId;
import io.octavo.storage.table.Tables;
import java.nio.file.Path;
import java.util.function.Supplier;

/**
 * What a tablet runs on.
 *
 * @param stateFolder where local tables go; asked at every boot, since the disk that held them may have failed
 */
public record TabletServices(
        TabletAuthority authority,
        BlobStore blobs,
        Tables tables,
        Background background,
        Supplier<Path> stateFolder,
        CheckpointPolicy checkpoints) {
    /** Where a tablet's local files go now. */
    public Path folderOf(TabletId tablet) {
        return stateFolder.get().resolve("tablet-" + tablet);
    }

    public Scheduler scheduler() {
        return background.scheduler();
    }
}
