package io.octavo.cluster.group;

import io.octavo.storage.vdisk.GroupId;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Where the groups are. The coordinator stands behind it. No method blocks. */
public interface GroupDirectory {
    /** The groups that take new blobs; never empty. */
    List<GroupView> writableGroups();

    /** The latest that is known of a group, or null if there is none of that id. */
    @Nullable
    GroupView group(GroupId id);

    /**
     * Durably notes that a blob of the group may lack a part at home. A write that leaves one so is acknowledged only
     * after this, so that no restart forgets it. Cheap once it has been noted.
     */
    CompletableFuture<Void> noteStrays(GroupId id);
}
